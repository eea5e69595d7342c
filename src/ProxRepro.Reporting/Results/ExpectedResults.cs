using ProxRepro.Imaging;
using static System.FormattableString;

namespace ProxRepro.Reporting;

/// <summary>A folder of golden iteration curves, with one subfolder per experiment. It never holds times.</summary>
internal sealed class ExpectedResults(string root)
{
    private const string ConditionsFile = "expected.json";

    // On the normalised distance: 0.001 dB, plus the error of two limits that are each good to −140 dB.
    private const double RelativeTolerance = 1.2e-4;
    private const double AbsoluteTolerance = 2e-7;
    private const double OrbitTolerance = 1e-8;

    // For the lowest value of a curve that amplifies rounding errors.
    private const double LooseDecibels = 12;

    private static readonly string[] Tables = [ResultFolder.Distances, ResultFolder.Costs, ResultFolder.Orbits];

    /// <summary>Makes a result the expected one.</summary>
    public void Update(ExperimentResult result)
    {
        if (result.Tuned || result.Curves.Any(curve => curve.Name == Curve.Auto.Name))
        {
            throw new ArgumentException(
                $"{result.Name} has tuned or Auto curves, which may change in any release. Run it without them.");
        }

        string folder = Path.Combine(root, result.Name);
        foreach (string table in Tables.Where(result.Files.Contains))
        {
            byte[] content = File.ReadAllBytes(Path.Combine(result.Folder, table));
            AtomicFile.Write(Path.Combine(folder, table), stream => stream.Write(content));
        }

        VersionedJson.Write(Path.Combine(folder, ConditionsFile), Conditions.Of(result));
    }

    /// <summary>Compares the curves that were run, as far as both they and the expected ones go.</summary>
    public ResultCheck Compare(ExperimentResult result)
    {
        string folder = Path.Combine(root, result.Name);
        ResultCheck Refuse(string reason) => new(result.Name, result.Folder, 0, new[] { reason });
        if (!File.Exists(Path.Combine(folder, ConditionsFile)))
        {
            return Refuse($"'{root}' has no expected results for it. Record some with Test-ProxResult -Update.");
        }

        var conditions = VersionedJson.Read<Conditions>(Path.Combine(folder, ConditionsFile));
        if (conditions.Objection(result) is { } objection)
        {
            return Refuse(objection);
        }

        int values = 0;
        var mismatches = new List<string>();
        foreach (string table in Tables.Where(table => File.Exists(Path.Combine(folder, table))))
        {
            bool orbits = table == ResultFolder.Orbits;
            Func<double, double, bool> agree = orbits ? CoordinatesAgree : DecibelsAgree;
            var expected = ReadCurves(Path.Combine(folder, table), orbits);
            var actual = ReadCurves(Path.Combine(result.Folder, table), orbits);
            foreach (string curve in result.Curves.Select(curve => curve.Name).Except([Curve.Auto.Name]))
            {
                string[] columns = orbits ? [$"{curve} xi1", $"{curve} xi2"] : [curve];
                foreach (string column in columns)
                {
                    double[] wanted = [.. expected[column].Take(result.Parameters.Iterations + 1)];
                    int exactRows = conditions.RepeatableRows.GetValueOrDefault(curve, int.MaxValue);
                    values += Math.Min(wanted.Length, exactRows);
                    if (FirstFault(wanted, [.. actual[column].Take(wanted.Length)], exactRows, agree) is { } fault)
                    {
                        mismatches.Add($"{table}, curve {column}, {fault}");
                    }
                }
            }
        }

        return values == 0 && mismatches.Count == 0
            ? Refuse("none of its curves has expected values. Run the experiment's own curves, not Auto alone.")
            : new ResultCheck(result.Name, result.Folder, values, mismatches);
    }

    private static string? FirstFault(
        double[] expected, double[] actual, int exactRows, Func<double, double, bool> agree)
    {
        if (expected.Length == 0)
        {
            return "has no expected values";
        }

        for (int row = 0; row < expected.Length; row++)
        {
            if (row == actual.Length)
            {
                return Invariant($"row {row}: expected {expected[row]}, but it is missing");
            }

            if (row < exactRows ? !agree(expected[row], actual[row]) : !double.IsFinite(actual[row]))
            {
                return Invariant($"row {row}: expected {expected[row]}, got {actual[row]}");
            }
        }

        double gap = Math.Max(expected.Min(), Limit.PlotFloor) - Math.Max(actual.Min(), Limit.PlotFloor);
        return Math.Abs(gap) > LooseDecibels
            ? Invariant($"lowest value: expected {expected.Min()}, got {actual.Min()}")
            : null;
    }

    private static bool CoordinatesAgree(double expected, double actual) =>
        Math.Abs(actual - expected) <= OrbitTolerance * Math.Max(1, Math.Abs(expected));

    private static bool DecibelsAgree(double expected, double actual)
    {
        double ratio = Math.Pow(10, expected / 20);
        return Math.Abs(Math.Pow(10, actual / 20) - ratio) <= (RelativeTolerance * ratio) + AbsoluteTolerance;
    }

    // Values by column. The orbit table is long instead of wide, so its columns are named after each row's method.
    private static ILookup<string, double> ReadCurves(string path, bool orbits)
    {
        var (header, rows) = CurveTable.Read(path);
        return rows.SelectMany(row => header.Zip(row).Skip(1).Select(cell => (
                Column: orbits ? $"{row[0]} {cell.First}" : cell.First, Value: CurveTable.Parse(cell.Second, path))))
            .ToLookup(cell => cell.Column, cell => cell.Value);
    }

    /// <summary>The data on which the expected curves were run, and how many rows of each are repeatable.</summary>
    private sealed record Conditions(int? Seed, string? Original, Dictionary<string, int> RepeatableRows)
    {
        public static Conditions Of(ExperimentResult result) => new(
            result.Parameters.Seed,
            result.Inputs.GetValueOrDefault("original"),
            result.Curves.Where(curve => curve.RepeatableRows is not null)
                .ToDictionary(curve => curve.Name, curve => curve.RepeatableRows!.Value));

        public string? Objection(ExperimentResult result) => Of(result) switch
        {
            var run when run.Seed != Seed => $"it was run with seed {run.Seed}, and the expected results with {Seed}.",
            var run when run.Original != Original => "it was run on another image than the expected results.",
            _ when result.Tuned => "it was run with tuned steps, unlike the expected results.",
            _ => null,
        };
    }
}
