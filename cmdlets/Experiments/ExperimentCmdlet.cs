using System.Management.Automation;
using ProxRepro.Reporting;

namespace ProxRepro.Cmdlets;

/// <summary>The parameters and the work that every cmdlet which runs curves shares.</summary>
public abstract class ExperimentCmdlet : ProxCmdlet
{
    private const int DefaultCap = 5000;
    private const int DefaultTrials = 40;

    /// <summary>The folder for report.html and figures/; "out" by default.</summary>
    [Parameter]
    [ValidateNotNullOrWhiteSpace]
    public string OutputPath { get; set; } = "out";

    /// <summary>The curves to run, by name or wildcard; all by default. Auto is the automatic solver.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    [SupportsWildcards]
    [ArgumentCompleter(typeof(ExperimentCompleter))]
    public string[] Curve { get; set; } = ["*"];

    /// <summary>The number of iterations in the tables and plots.</summary>
    [Parameter]
    [ValidateRange(ValidateRangeKind.Positive)]
    public int? Iterations { get; set; }

    /// <summary>
    /// How far a curve may run past the plotted range to reach −60 dB: to -Iterations if that is given, and otherwise
    /// to 5000.
    /// </summary>
    [Parameter]
    [ValidateRange(ValidateRangeKind.Positive)]
    public int? MaxIterations { get; set; }

    /// <summary>Times each curve by its fastest of up to this many runs, 5 by default, started within 1 s.</summary>
    [Parameter]
    [ValidateRange(ValidateRangeKind.Positive)]
    public int Runs { get; set; } = 5;

    /// <summary>Measures each curve against its own limit, which a problem with several solutions needs.</summary>
    [Parameter]
    public SwitchParameter OwnLimit { get; set; }

    /// <summary>First searches each curve's admissible steps for the fewest iterations to −60 dB.</summary>
    [Parameter]
    public SwitchParameter Tune { get; set; }

    /// <summary>The budget of -Tune: trial runs per curve, 40 by default. It implies -Tune.</summary>
    [Parameter]
    [ValidateRange(ValidateRangeKind.Positive)]
    public int? Trials { get; set; }

    /// <summary>The number of threads; by default the solver chooses from the problem's size.</summary>
    [Parameter]
    [ValidateRange(ValidateRangeKind.Positive)]
    public int? Threads { get; set; }

    private protected void Run(Experiment experiment, RunSource source)
    {
        experiment = experiment with
        {
            Curves = Selected(experiment, source),
            Iterations = Iterations ?? experiment.Iterations,
        };
        var parameters = new RunParameters
        {
            Seed = source.Seed,
            Image = Path.GetFileName(source.Image),
            Iterations = experiment.Iterations,
            MaxIterations = Math.Max(MaxIterations ?? Iterations ?? DefaultCap, experiment.Iterations),
            Runs = Runs,
            OwnLimit = OwnLimit,
            Threads = Threads,
            TuningTrials = Trials ?? (Tune ? DefaultTrials : 0),
        };
        using var bar = new ProgressBar(this, source.Name);
        var run = new ExperimentRun(experiment, source, parameters, (stage, iteration, fraction) =>
        {
            if (bar.IsDue)
            {
                bar.Show($"{stage}, iteration {iteration}", fraction);
            }
        });
        var result = run.Execute(FullPath(OutputPath), PipelineStopToken);
        foreach (string warning in result.Warnings)
        {
            WriteWarning($"{result.Name}: {warning}");
        }

        WriteObject(result);
    }

    private Curve[] Selected(Experiment experiment, RunSource source)
    {
        var auto = Reporting.Curve.Auto;
        var chosen = new HashSet<Curve>();
        foreach (string pattern in Curve)
        {
            var wildcard = WildcardPattern.Get(pattern, WildcardOptions.IgnoreCase | WildcardOptions.CultureInvariant);
            Curve[] matches = [.. experiment.Curves.Where(curve => wildcard.IsMatch(curve.Name))];
            chosen.UnionWith(
                matches.Length > 0 ? matches
                : pattern.Equals(auto.Name, StringComparison.OrdinalIgnoreCase) ? [auto]
                : throw new ArgumentException(
                    $"{source.Name} has no curve '{pattern}'. Choose from " +
                    $"{string.Join(", ", experiment.Curves.Select(curve => curve.Name))} and {auto.Name}."));
        }

        return [.. experiment.Curves.Union([auto]).Where(chosen.Contains)];
    }
}
