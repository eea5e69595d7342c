using ProxRepro.Engine.Kernels;

namespace ProxRepro.Imaging.Tests;

public class VolumeTilingTests
{
    private static readonly Voxel Radius = new(10, 16, 16);

    [TestCase(2, 1, 1, 1)]
    [TestCase(90, 131, 77, 60)]
    [TestCase(7, 400, 300, 12)]
    public void TilesFitTheLimitAndTheirWeightsSumToOne(int depth, int rows, int columns, long megabytes)
    {
        var tiling = VolumeTiling.Within(megabytes << 20, new(depth, rows, columns), new(3, 5, 4));
        var sum = new NdArray(new Shape(depth, rows, columns));
        for (int tile = 0; tile < tiling.Count; tile++)
        {
            var (place, deep, down, across) = tiling[tile];
            Assert.That(deep.Concat(down).Concat(across).Min(), Is.Not.Negative);
            for (int i = 0; i < place.Shape.Length; i++)
            {
                var (z, y, x) = tiling.Size.PositionOf(i);
                sum[place.First + z, place.Face.Top + y, place.Face.Left + x] += deep[z] * down[y] * across[x];
            }
        }

        Assert.That((sum - NdArray.Filled(sum.Shape, 1)).Norm(), Is.LessThan(1e-9));
        Assert.That(
            VolumeTiling.PaddedVoxels(tiling, new(3, 5, 4)) * VolumeTiling.VoxelBytes, Is.AtMost(megabytes << 20));
    }

    [TestCase(640, 512, 512)]
    [TestCase(64, 1024, 2560)]
    [TestCase(64, 1620, 1620)]
    [TestCase(138, 1103, 1103)]
    public void TenTimesTheVoxelsAreAtMostTwelveTimesTheWork(int depth, int rows, int columns)
    {
        static double Work(Voxel volume)
        {
            var tiling = VolumeTiling.Within(1500L << 20, volume, Radius);
            return tiling.Count * VolumeTiling.PaddedVoxels(tiling, Radius);
        }

        Assert.That(Work(new(depth, rows, columns)) / Work(new(64, 512, 512)), Is.InRange(8, 12));
    }

    [Test]
    public void ALimitThatNoTileFitsIsRefusedWithOneThatDoes()
    {
        static Tiling Within(long megabytes) => VolumeTiling.Within(megabytes << 20, new(64, 512, 512), Radius);
        string message = Assert.Throws<ArgumentException>(() => Within(5))!.Message;
        Assert.That(message, Does.Contain("`MemoryLimit`"));
        Assert.That(Within(long.Parse(message.Split("needs ")[1].Split(' ')[0], null)).Count, Is.GreaterThan(100));
    }
}
