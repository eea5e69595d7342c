using ProxRepro.Reporting;

namespace ProxRepro.Module.Tests.Reporting;

public class ExpectedResultsTests
{
    // Written by release 1.0.0. Never update it: every later release must read it as it is.
    private const string FirstFormat = """
        {
          "format": 1, "name": "toy", "title": "A toy", "shape": [2],
          "parameters": { "seed": 1, "image": null, "iterations": 3, "maxIterations": 3, "ownLimit": false,
                          "runs": 5, "threads": null, "tuningTrials": 0 },
          "environment": { "proxRepro": "1.0.0" }, "inputs": { "original": "00" },
          "curves": [
            { "name": "A", "algorithm": "PrimalDual", "activation": "Gradient", "method": "", "steps": { "tau": [1] },
              "crossings": [{ "decibels": -40, "reached": true, "iterations": 2, "seconds": 0.1 }],
              "repeatableRows": null },
            { "name": "B", "algorithm": "Projective", "activation": "Proximal", "method": "", "steps": {},
              "crossings": [], "repeatableRows": 2 }
          ],
          "claims": [{ "gradient": "A", "proximal": "B", "iterations": "Holds", "time": "TooCloseToCall" }],
          "warnings": [], "seconds": 1, "fromPaper": false, "limit": { "method": "", "iterations": 9, "drift": -200 },
          "plots": [], "panels": [{ "file": "y.png", "caption": "y", "psnr": 20 }], "files": ["dist_log.csv"]
        }
        """;

    private const string Table = "n,A,B\n0,0,0\n1,-10,-11\n2,-40,-41\n3,-170,-50\n";

    private string folder = "";
    private ExpectedResults expected = null!;

    [SetUp]
    public void RecordTheExpectedResults()
    {
        folder = Directory.CreateTempSubdirectory("proxrepro-").FullName;
        expected = new ExpectedResults(Path.Combine(folder, "expected"));
        expected.Update(Result(FirstFormat, Table));
    }

    [TearDown]
    public void RemoveTheFolder() => Directory.Delete(folder, recursive: true);

    [TestCase("-10,", "-10.0005,")]
    [TestCase("-170", "-250")]
    [TestCase("-41", "-45")]
    [TestCase("\n", "\r\n")]
    public void ToleratesWhatDiffersBetweenMachines(string old, string changed) =>
        Assert.That(expected.Compare(Result(FirstFormat, Table.Replace(old, changed))).Mismatches, Is.Empty);

    [TestCase("-10,", "-10.002,", "curve A, row 1: expected -10, got -10.002")]
    [TestCase("-11", "-11.01", "curve B, row 1: expected -11, got -11.01")]
    [TestCase("-170", "-130", "curve A, row 3: expected -170, got -130")]
    [TestCase("-40", "nan", "curve A, row 2: expected -40, got NaN")]
    [TestCase("-41", "nan", "curve B, row 2: expected -41, got NaN")]
    [TestCase("-50", "-70", "curve B, lowest value: expected -50, got -70")]
    [TestCase("3,-170,-50\n", "", "curve A, row 3: expected -170, but it is missing")]
    [TestCase("n,A", "n,C", "curve A, row 0: expected 0, but it is missing")]
    public void NamesTheCurveTheRowAndBothValues(string old, string changed, string message) => Assert.That(
        expected.Compare(Result(FirstFormat, Table.Replace(old, changed))).Mismatches, Has.Some.EndWith(message));

    [TestCase("\"format\": 1", "\"format\": 3", "Update ProxRepro")]
    [TestCase("\"curves\"", "\"other\"", "is damaged")]
    [TestCase("}", "", "is damaged")]
    public void RefusesARecordThatItCannotRead(string old, string changed, string message) => Assert.That(
        () => Result(FirstFormat.Replace(old, changed), Table),
        Throws.InstanceOf<InvalidDataException>().With.Message.Contain(message));

    private ExperimentResult Result(string record, string table)
    {
        File.WriteAllText(Path.Combine(folder, "run.json"), record);
        File.WriteAllText(Path.Combine(folder, "dist_log.csv"), table);
        return ExperimentResult.Read(folder);
    }
}
