using System.Numerics.Tensors;

namespace ProxRepro.Imaging;

/// <summary>What a blurred image holds at the frequencies that its blur should have emptied.</summary>
internal sealed class StopBand
{
    private const int SmallestTile = 32, LargestTile = 512, Sectors = 6, FewestBins = 40;
    private const int Circles = 36, Directions = 3;

    /// <summary>A frequency counts as emptied if the blur passes this share of what it passes nearby.</summary>
    private const double EmptyShare = 0.15;

    /// <summary>The inner radii of the rings, in cycles per pixel.</summary>
    private static readonly double[] Radii = [0.05, 0.075, 0.11, 0.16, 0.23, 0.33, 0.46];

    /// <summary>At each frequency: the mean power, and that of a scene with a 1/f² spectrum after the blur.</summary>
    private readonly double[] power, scene;

    /// <summary>The frequencies of each ring and sector.</summary>
    private readonly List<int>[] cells = [.. Enumerable.Range(0, Radii.Length * Sectors).Select(_ => new List<int>())];

    /// <summary>
    /// The sums of the power and of the squared gain, and their counts, by direction, in circles a fiftieth of a cycle
    /// apart.
    /// </summary>
    private readonly (double Power, double Gain, int Count)[] circles =
        new (double, double, int)[Directions * Circles];

    /// <summary>The first circle beyond which the blur passes under a tenth in every direction.</summary>
    private readonly int dampedCircle;

    private readonly int tileCount;

    /// <summary>Takes the spectrum of tiles of one size.</summary>
    public StopBand(View[] tiles)
    {
        var shape = tiles[0].Data.Shape;
        int width = (shape.Columns / 2) + 1;
        double[] gain = Spectrum.Gain(tiles[0].Psf, shape);
        (power, scene, tileCount) = (new double[gain.Length], new double[gain.Length], tiles.Length);
        Array.ForEach(tiles, AddPeriodogram);
        for (int i = 0; i < gain.Length; i++)
        {
            var (row, column) = Math.DivRem(i, width);
            double down = (double)(2 * row > shape.Rows ? row - shape.Rows : row) / shape.Rows;
            double across = (double)column / shape.Columns, square = (down * down) + (across * across);

            // The window mixes each frequency with its neighbours, as 1 : 4 : 1 along each axis.
            double Mixed(int r) => gain[(r * width) + Math.Max(column - 1, 0)] + (4 * gain[(r * width) + column])
                + gain[(r * width) + Math.Min(column + 1, width - 1)];
            double mixed = (Mixed((row + shape.Rows - 1) % shape.Rows) + (4 * Mixed(row))
                + Mixed((row + 1) % shape.Rows)) / 36;
            scene[i] = mixed / square;
            int sector = (int)(((double.Atan2Pi(down, across) + 0.5) * Sectors) + 0.5) % Sectors;
            ref var circle = ref circles[(sector * Directions / Sectors * Circles) + (int)(50 * Math.Sqrt(square))];
            circle = i == 0 ? circle : (circle.Power + power[i], circle.Gain + mixed, circle.Count + 1);
            dampedCircle = mixed < 0.1 ? dampedCircle : Math.Max(dampedCircle, (int)(50 * Math.Sqrt(square)) + 1);
            if (Ring(Math.Sqrt(square)) is >= 0 and var ring)
            {
                cells[(ring * Sectors) + sector].Add(i);
            }
        }
    }

    /// <summary>The ring of a frequency; −1 inside the first.</summary>
    public static int Ring(double radius)
    {
        int ring = Radii.Length - 1;
        while (ring >= 0 && radius < Radii[ring])
        {
            ring--;
        }

        return ring;
    }

    /// <summary>The largest tiles with next to no missing pixels, and at most a share of saturated ones.</summary>
    public static View[] Tiles(Shape shape, int blurSize, Func<Region, View> cut, double saturated = 0)
    {
        int least = Math.Max(SmallestTile, 2 * blurSize);
        for (int side = blurSize > 32 ? LargestTile : LargestTile / 2; side >= least; side /= 2)
        {
            var (rows, columns) = (Math.Min(side, shape.Rows), Math.Min(side, shape.Columns));
            int wanted = Math.Min(LargestTile * LargestTile / (side * side), 16);
            Region[] all =
                [.. Region.Tiles(shape, side + (side / 8)).Select(tile => tile.Resized(rows, columns, shape))];

            // A stride near the golden section visits the whole image early.
            View[] tiles = [.. Enumerable.Range(0, all.Length).OrderBy(k => ((k * 0.618034) + 0.5) % 1).Take(4 * wanted)
                .Select(k => cut(all[k]))
                .Where(view => !(view.Known?.Sum() < 0.99 * rows * columns)
                    && !(view.Saturated?.Sum() > saturated * rows * columns))
                .Take(wanted)];
            if (tiles.Length > 0 && Math.Min(rows, columns) >= SmallestTile)
            {
                return tiles;
            }
        }

        return [];
    }

    /// <summary>
    /// An upper bound on white noise: the power at the sixteenth of the frequencies where a scene is weakest.
    /// </summary>
    public double Floor()
    {
        double[] sorted = [.. power];
        Array.Sort([.. scene], sorted);
        return sorted[..(sorted.Length / 16)].Average();
    }

    /// <summary>
    /// For each ring, a lower bound on the power that did not come through the blur: noise, compression, or the error
    /// of the PSF. It is what the emptied frequencies hold beyond twice the share of the scene that their cell
    /// predicts.
    /// </summary>
    public double[] Unexplained() => [.. cells.Chunk(Sectors).Select(ring =>
    {
        double[] excess = [.. ring.SelectMany(cell => Emptied(cell, Contrast(cell)))];
        if (excess.Length * tileCount < FewestBins)
        {
            return 0;
        }

        double mean = excess.Average(), variance = excess.Average(each => (each - mean) * (each - mean));
        return Math.Max(mean - (3 * Math.Sqrt(variance / excess.Length)), 0);
    })];

    /// <summary>The mean power in each ring.</summary>
    public double[] Power() =>
        [.. cells.Chunk(Sectors)
            .Select(ring => ring.Sum(cell => cell.Sum(i => power[i])) / ring.Sum(cell => cell.Count))];

    /// <summary>
    /// How much stronger the scene would have to be where the blur is weakest than where it still passes a tenth. The
    /// spectrum of a scene falls, or for stars is flat, so more than 1 speaks of a blur that is too wide. Stripes
    /// raise it too, but only in their own direction, so the least of the directions counts.
    /// </summary>
    public double Rise(double noise) => dampedCircle > Circles / 2 ? 0 : circles.Chunk(Circles).Min(direction =>
    {
        var implied = direction.Where(each => each.Count * tileCount * Directions >= FewestBins)
            .Select(
                each => (Gain: each.Gain / each.Count, Scene: (each.Power - (1.5 * noise * each.Count)) / each.Gain))
            .ToArray();
        int passed = implied.TakeWhile(each => each.Gain >= 0.1).Count();
        return passed == 0 || !(implied[passed - 1].Scene > 0) ? 0
            : implied.Skip(passed).TakeWhile(each => each.Scene > 0).Select(each => each.Scene).DefaultIfEmpty().Max()
                / implied[passed - 1].Scene;
    });

    /// <summary>
    /// The mean logarithm of how much more the weak frequencies hold here than in another view of the tiles.
    /// </summary>
    public double Surplus(StopBand other)
    {
        double noise = Math.Min(Floor(), other.Floor()), here = 0, there = 0, total = 0;
        foreach (var cell in cells)
        {
            double floor = noise * cell.Count / cell.Sum(i => scene[i]);
            double contrast = Math.Max(Contrast(cell) - floor, 0), theirs = Math.Max(other.Contrast(cell) - floor, 0);
            double mean = cell.Sum(i => scene[i]) / cell.Count;
            foreach (int i in cell)
            {
                // Harmonics are as strong as the scene around, and show where it and the noise are weak.
                double expected = noise + (contrast * scene[i]), alike = noise + (theirs * scene[i]);
                double weight = Math.Min((contrast + theirs) * mean / (expected + alike), 30);
                weight = scene[i] < 2 * EmptyShare * mean ? weight : 0;
                (here, there) = (here + (weight * power[i] / expected), there + (weight * other.power[i] / alike));
                total += weight;
            }
        }

        // Where a wrong PSF or compression fills those frequencies, a small difference means nothing.
        return here > 0 && there > 0 ? Math.Log(here / there) - (0.2 * Math.Log(Math.Max(here / total, 1))) : 0;
    }

    private double Contrast(List<int> cell) => cell.Sum(i => power[i]) / (cell.Sum(i => scene[i]) + 1e-30);

    private IEnumerable<double> Emptied(List<int> cell, double contrast)
    {
        double limit = EmptyShare * cell.Sum(i => scene[i]) / cell.Count;
        return cell.Where(i => scene[i] < limit).Select(i => power[i] - (2 * contrast * scene[i]));
    }

    /// <summary>The power spectrum under a Hann window, scaled so that white noise shows its variance.</summary>
    private void AddPeriodogram(View view)
    {
        static double[] Hann(int count) =>
            [.. Enumerable.Range(0, count).Select(i => Math.Pow(double.SinPi((i + 0.5) / count), 2))];
        var (shape, tapered) = (view.Data.Shape, view.Data.Clone());
        double[] down = Hann(shape.Rows), across = Hann(shape.Columns);
        double mean = view.Data.Sum() / shape.Length, norm = double.Epsilon;
        var values = tapered.AsSpan();
        for (int i = 0; i < values.Length; i++)
        {
            double window = down[i / shape.Columns] * across[i % shape.Columns];
            values[i] = window * (values[i] - mean);
            norm += window * window * view.RelativeVariance(i);
        }

        TensorPrimitives.MultiplyAdd(Spectrum.Power(tapered), 1 / (norm * tileCount), power, power);
    }
}
