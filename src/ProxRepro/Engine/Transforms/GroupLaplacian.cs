using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ProxRepro.Engine.Kernels;

namespace ProxRepro.Engine.Transforms;

/// <summary>
/// The matrix L of the nonlocal prior on one plane: x*Lx = Σ u_{g,o} v*C_g v over groups g and pixels o of a patch,
/// where v holds pixel o of each patch of g. C_g is (s² Id + the pilot's covariance of such v)⁻¹, blind to the mean of
/// v. The u make every pixel count about once. Once fitted, it can be applied on several threads at once.
/// </summary>
internal sealed unsafe class GroupLaplacian<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>This share of a group's total variance is added to s², which bounds the condition number.</summary>
    public const double Ridge = 3e-5;

    public const int Balancings = 3;

    private const int Size = PatchGroups.Size, Width = PatchGroups.Width, Area = PatchGroups.Side * Width;

    private PatchGroups groups = null!;

    /// <summary>For each group, s²C and then u/s², which is zero beyond the patch.</summary>
    private T[] matrices = [], weights = [];

    /// <summary>Freezes the matrices of a pilot, in the memory of the last ones if they fit.</summary>
    /// <param name="patches">The groups.</param>
    /// <param name="pilot">An estimate of the plane.</param>
    /// <param name="deviations">s at each pixel. A group takes the mean of s² at the middles of its patches.</param>
    /// <param name="diagonal">Receives W, the sum of u/s² at each pixel, for which 0 ⪯ L ⪯ W.</param>
    /// <param name="team">The threads.</param>
    public void Fit(
        PatchGroups patches,
        ReadOnlySpan<double> pilot,
        ReadOnlySpan<double> deviations,
        Span<double> diagonal,
        Team team)
    {
        groups = patches;
        if (weights.Length < groups.Count * Area)
        {
            // A shifted grid may have one more row and column.
            int room = groups.Count + ((groups.Rows + groups.Columns) / 4);
            (matrices, weights) = (GC.AllocateUninitializedArray<T>(checked(room * Size * Size)), new T[room * Area]);
        }

        T[] first = Rent(), second = Rent();
        groups.Pad(pilot, first.AsSpan(), pilot[0]);
        groups.Pad(deviations, second.AsSpan());
        var variances = new T[groups.Count];
        groups.ForEach(team, group => variances[group] = Invert(group, first, second));

        // Each weight is divided by the mean cover of its pixels, again and again.
        for (int pass = 0; pass <= Balancings; pass++)
        {
            (first, second) = (second, first);
            Array.Clear(second);
            groups.ForEach(team, group => Balance(
                group, pass == 0 ? null : first, pass == Balancings ? variances[group] : T.One, second));
        }

        groups.Unpad<T>(second, diagonal);
        ArrayPool<T>.Shared.Return(first);
        ArrayPool<T>.Shared.Return(second);
    }

    public void Apply(ReadOnlySpan<double> x, Span<double> result, Team team)
    {
        T[] source = Rent(), target = Rent();
        groups.Pad(x, source.AsSpan(), x[0]);
        groups.ForEach(team, group => Apply(group, source, target));
        groups.Unpad<T>(target, result);
        ArrayPool<T>.Shared.Return(source);
        ArrayPool<T>.Shared.Return(target);
    }

    private T[] Rent()
    {
        var plane = ArrayPool<T>.Shared.Rent(groups.PaddedLength);
        Array.Clear(plane, 0, groups.PaddedLength);
        return plane;
    }

    /// <summary>Stores a group's s²C, and returns s².</summary>
    [MethodImpl(Loop.Hot)]
    [SkipLocalsInit]
    private T Invert(int group, T[] pilot, T[] deviations)
    {
        byte* space = stackalloc byte[((Area + Size) * Size * sizeof(T)) + 64];
        T* values = Aligned(space), gram = values + (Area * Size);
        var members = groups[group];
        var (rows, columns, pitch) = (groups.PatchRows, groups.PatchColumns, groups.Pitch);
        T variance = T.Zero;
        fixed (T* pixels = pilot, matrix = &matrices[group * Size * Size])
        {
            for (int k = 0; k < Size; k++)
            {
                T deviation = deviations[members[k] + (rows / 2 * pitch) + (columns / 2)];
                variance += deviation * deviation / T.CreateTruncating(Size);
                T* target = values + k, line = pixels + members[k];
                for (int i = 0; i < rows; i++, line += pitch)
                {
                    for (nint j = 0; j < columns; j++, target += Size)
                    {
                        *target = line[j];
                    }
                }
            }

            int count = rows * columns;
            GroupMatrix<T>.CenterRows(values, count, T.One / T.Sqrt(variance * T.CreateTruncating(count)), values);
            GroupMatrix<T>.Multiply(values, values, gram, count, Size);
            T floor = T.One;
            for (int k = 0; k < Size; k++)
            {
                floor += T.CreateTruncating(Ridge) * gram[k * (Size + 1)];
            }

            for (int k = 0; k < Size; k++)
            {
                gram[k * (Size + 1)] += floor;
            }

            // The constants are an eigenvector, so centring one side centres both.
            GroupMatrix<T>.Sweep(gram);
            GroupMatrix<T>.CenterRows(gram, Size, -floor, matrix);
        }

        return variance;
    }

    /// <summary>Renews a group's weights from the last cover, if there is one, and adds them to the next.</summary>
    [MethodImpl(Loop.Hot)]
    private void Balance(int group, T[]? last, T divisor, T[] next)
    {
        T* ones = stackalloc T[Area];
        var members = groups[group];
        fixed (T* u = &weights[group * Area], before = last, after = next)
        {
            for (int i = 0; i < Area; i += Vector256<T>.Count)
            {
                var weight = Vector256<T>.One;
                weight.Store(ones + i);
                if (before is not null)
                {
                    T* line = before + Offset(i);
                    var sum = Vector256<T>.Zero;
                    foreach (int member in members)
                    {
                        sum += Vector256.Load(line + member);
                    }

                    weight = Vector256.Load(u + i) * (T.CreateTruncating(Size) / divisor) / sum;
                }

                var inside = T.CreateTruncating(i / Width < groups.PatchRows ? groups.PatchColumns - (i % Width) : 0);
                (weight & Vector256.LessThan(Vector256<T>.Indices, Vector256.Create(inside))).Store(u + i);
            }

            AddTo(after, members, u, ones, stride: 0);
        }
    }

    [MethodImpl(Loop.Hot)]
    [SkipLocalsInit]
    private void Apply(int group, T[] source, T[] target)
    {
        byte* space = stackalloc byte[(2 * Size * Area * sizeof(T)) + 64];
        T* patches = Aligned(space), products = patches + (Size * Area);
        var members = groups[group];
        fixed (T* x = source, result = target, matrix = &matrices[group * Size * Size], u = &weights[group * Area])
        {
            // Differences from the first patch keep what all have in common out of the rounding.
            for (int i = 0; i < Area; i += Vector256<T>.Count)
            {
                T* line = x + Offset(i), patch = patches + i;
                var first = Vector256.Load(line + members[0]);
                foreach (int member in members)
                {
                    (Vector256.Load(line + member) - first).Store(patch);
                    patch += Area;
                }
            }

            GroupMatrix<T>.Multiply(matrix, patches, products, Size, Area);
            AddTo(result, members, u, products, Area);
        }
    }

    /// <summary>Adds u times each patch to its place in a plane.</summary>
    [MethodImpl(Loop.Hot)]
    private void AddTo(T* plane, ReadOnlySpan<int> members, T* u, T* patches, nint stride)
    {
        nint pitch = groups.Pitch;
        foreach (int member in members)
        {
            T* line = plane + member;
            for (nint i = 0; i < Area; i += Width, line += pitch)
            {
                GroupMatrix<T>.AddProduct(Vector256.Load(u + i), Vector256.Load(patches + i), line);
                if (Vector256<T>.Count < Width)
                {
                    GroupMatrix<T>.AddProduct(Vector256.Load(u + i + 4), Vector256.Load(patches + i + 4), line + 4);
                }
            }

            patches += stride;
        }
    }

    /// <summary>Where element i of a patch lies in the plane, from its first pixel.</summary>
    private nint Offset(int i) => (i / Width * groups.Pitch) + (i % Width);

    private static T* Aligned(byte* space) => (T*)(((nint)space + 63) & ~63);
}
