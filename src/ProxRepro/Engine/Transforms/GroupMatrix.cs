using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ProxRepro.Engine.Kernels;

namespace ProxRepro.Engine.Transforms;

/// <summary>Dense algebra on symmetric matrices with a row and a column for each patch of a group.</summary>
internal static unsafe class GroupMatrix<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Size = PatchGroups.Size;

    /// <summary>AᵀB for a depth × Size matrix A and a depth × width matrix B. The width is a multiple of 16.</summary>
    [MethodImpl(Loop.Hot)]
    public static void Multiply(T* a, T* b, T* product, int depth, nint width)
    {
        int lanes = Vector256<T>.Count;
        for (nint i = 0; i < Size; i += 4)
        {
            for (nint j = 0; j < width; j += 2 * lanes)
            {
                Vector256<T> p0 = default, p1 = default, p2 = default, p3 = default;
                Vector256<T> q0 = default, q1 = default, q2 = default, q3 = default;
                for (T* left = a + i, right = b + j, end = left + (depth * Size); left < end; left += Size)
                {
                    Vector256<T> p = Vector256.Load(right), q = Vector256.Load(right + lanes);
                    var factor = Vector256.Create(left[0]);
                    p0 = MultiplyAdd(factor, p, p0);
                    q0 = MultiplyAdd(factor, q, q0);
                    factor = Vector256.Create(left[1]);
                    p1 = MultiplyAdd(factor, p, p1);
                    q1 = MultiplyAdd(factor, q, q1);
                    factor = Vector256.Create(left[2]);
                    p2 = MultiplyAdd(factor, p, p2);
                    q2 = MultiplyAdd(factor, q, q2);
                    factor = Vector256.Create(left[3]);
                    p3 = MultiplyAdd(factor, p, p3);
                    q3 = MultiplyAdd(factor, q, q3);
                    right += width;
                }

                T* target = product + (i * width) + j;
                StorePair(p0, q0, target);
                StorePair(p1, q1, target + width);
                StorePair(p2, q2, target + (2 * width));
                StorePair(p3, q3, target + (3 * width));
            }
        }
    }

    /// <summary>Replaces a positive definite matrix by minus its inverse, by sweeping each pivot in turn.</summary>
    [MethodImpl(Loop.Hot)]
    public static void Sweep(T* matrix)
    {
        int lanes = Vector256<T>.Count;
        T* scaled = stackalloc T[Size];
        for (int k = 0; k < Size; k++)
        {
            T* pivots = matrix + (k * Size);
            T reciprocal = T.One / pivots[k];
            for (int j = 0; j < Size; j += lanes)
            {
                (Vector256.Load(pivots + j) * -reciprocal).Store(scaled + j);
            }

            for (int j = 0; j < Size; j += 4 * lanes)
            {
                Vector256<T> a = Vector256.Load(pivots + j), b = Vector256.Load(pivots + j + lanes);
                Vector256<T> c = Vector256.Load(pivots + j + (2 * lanes)), d = Vector256.Load(pivots + j + (3 * lanes));
                T* row = matrix + j;
                for (nint i = 0; i < Size; i++, row += Size)
                {
                    var factor = Vector256.Create(scaled[i]);
                    AddProduct(factor, a, row);
                    AddProduct(factor, b, row + lanes);
                    AddProduct(factor, c, row + (2 * lanes));
                    AddProduct(factor, d, row + (3 * lanes));
                }
            }

            for (nint i = 0; i < Size; i++)
            {
                matrix[(i * Size) + k] = -scaled[i];
            }

            for (int j = 0; j < Size; j += lanes)
            {
                (-Vector256.Load(scaled + j)).Store(pivots + j);
            }

            pivots[k] = -reciprocal;
        }
    }

    /// <summary>Takes from each row its mean, and multiplies it by a factor.</summary>
    [MethodImpl(Loop.Hot)]
    public static void CenterRows(T* matrix, int rows, T factor, T* target)
    {
        T share = T.One / T.CreateTruncating(Size);
        for (int start = 0; start < rows * Size; start += Size)
        {
            var sum = Vector256<T>.Zero;
            for (int j = 0; j < Size; j += Vector256<T>.Count)
            {
                sum += Vector256.Load(matrix + start + j);
            }

            var mean = Vector256.Create(Vector256.Sum(sum) * share);
            for (int j = 0; j < Size; j += Vector256<T>.Count)
            {
                ((Vector256.Load(matrix + start + j) - mean) * factor).Store(target + start + j);
            }
        }
    }

    /// <summary>Adds a·b to the vector at <paramref name="target"/>.</summary>
    [MethodImpl(Loop.Inline)]
    public static void AddProduct(Vector256<T> a, Vector256<T> b, T* target) =>
        MultiplyAdd(a, b, Vector256.Load(target)).Store(target);

    [MethodImpl(Loop.Inline)]
    private static Vector256<T> MultiplyAdd(Vector256<T> a, Vector256<T> b, Vector256<T> c) =>
        typeof(T) == typeof(float)
            ? Vector256.MultiplyAddEstimate(a.AsSingle(), b.AsSingle(), c.AsSingle()).As<float, T>()
            : Vector256.MultiplyAddEstimate(a.AsDouble(), b.AsDouble(), c.AsDouble()).As<double, T>();

    [MethodImpl(Loop.Inline)]
    private static void StorePair(Vector256<T> first, Vector256<T> second, T* target)
    {
        first.Store(target);
        second.Store(target + Vector256<T>.Count);
    }
}
