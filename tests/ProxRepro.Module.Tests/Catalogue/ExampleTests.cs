using System.Management.Automation;

namespace ProxRepro.Module.Tests.Catalogue;

internal sealed class ExampleTests
{
    private static readonly string Folder = Path.Combine(AppContext.BaseDirectory, "experiments", "examples");

    [TestCase("tv-deblurring", 5)]
    [TestCase("wavelet-inpainting", 15)]
    [TestCase("poisson-deconvolution", 2)]
    public void AnImageGainsDecibels(string name, double gain)
    {
        dynamic result = Run(name).Single();
        Assert.That((double)result.RestoredPsnr, Is.GreaterThan((double)result.ObservedPsnr + gain));
    }

    [TestCase("tv-volume", 4)]
    [TestCase("sparse-view-ct", 7)]
    [TestCase("compressed-sensing-mri", 12)]
    [TestCase("tgv-denoising", 10)]
    [TestCase("robust-pca", 60)]
    [TestCase("stars-on-nebula", 10)]
    public void ItConvergesAndBeatsItsNaiveReconstruction(string name, double gain)
    {
        dynamic result = Run(name).Single();
        Assert.That((StopReason)result.StopReason, Is.EqualTo(StopReason.Converged));
        Assert.That((double)result.RestoredPsnr, Is.GreaterThan((double)result.NaivePsnr + gain));
    }

    /// <summary>A shortfall of 3 is shared in inverse proportion to the weights 2 and 1.</summary>
    [Test]
    public void TheConflictingConstraintsShow() => Assert.That(
        Run("inconsistent-feasibility").Select(term => ((TermResult)term.BaseObject).Distance!.Value),
        Is.EqualTo((double[])[0, 1, 2, 0]).Within(1e-7));

    [Test]
    public void TheHeronPointSeesTheDiscsAtEqualAngles()
    {
        var point = ((SolverResult)Run("heron").Single().BaseObject).Solution;
        NdArray[] centers = [NdArray.Vector(0, 5), NdArray.Vector(4, 0), NdArray.Vector(-3, -1)];
        var pull = centers.Select(center => 1 / (center - point).Norm() * (center - point)).Aggregate((a, b) => a + b);
        Assert.That(pull.Norm(), Is.LessThan(1e-8));
    }

    [Test]
    public void TheClassifierFindsTheFeaturesThatMatter()
    {
        dynamic result = Run("squared-hinge-classifier").Single();
        int[] features = LanguagePrimitives.ConvertTo<int[]>(result.Features);
        Assert.That(features.Take(3), Is.EqualTo(Enumerable.Range(0, 3)));
        Assert.That(features, Has.Length.LessThan(7));
        Assert.That((double)result.TestAccuracy, Is.GreaterThan(0.95));
    }

    [Test]
    public void TheThreePrimalDualAlgorithmsAgreeUnderBothActivations()
    {
        using var session = new ModuleSession();
        SolverResult[] results = [.. session.Run("""
            $scene = [ProxRepro.NdArray]::new([ProxRepro.Shape]::new(12, 14))
            40..99 | ForEach-Object { $scene[$_] = 250 }
            $blur = New-ProxOperator -Convolution (0, 0.1, 0), (0.05, 0.6, 0.15), (0, 0.1, 0) -Like $scene
            $y = $blur.Apply($scene) | Add-ProxNoise -Deviation 5 -Seed 1
            $problem = New-ProxProblem -Like $y -Constraint (New-ProxSet -Box 0, 255) |
                Add-ProxTerm (New-ProxFunction -SquaredError $y -Weight 0.5) -Operator $blur |
                Add-ProxTerm (New-ProxFunction -MixedNorm -Weight 0.2) -Operator (New-ProxOperator -Gradient -Like $y)
            foreach ($algorithm in 'ForwardBackwardForward', 'PrimalDual', 'Projective') {
                foreach ($activation in 'Gradient', 'Proximal') {
                    $options = @{ Algorithm = $algorithm; Activation = $activation; MaxIterations = 200000 }
                    $problem | Invoke-ProxSolver @options -Tolerance 1e-8
                }
            }
            """).Select(result => (SolverResult)result.BaseObject)];
        Assert.That(results.Select(result => result.StopReason), Is.All.EqualTo(StopReason.Converged));
        NdArray[] solutions = [.. results.Select(result => result.Solution)];
        Assert.That(solutions, Has.Length.EqualTo(6));
        Assert.That(solutions.Select(x => (x - solutions[0]).Norm() / x.Norm()), Is.All.LessThan(1e-7));
    }

    private static PSObject[] Run(string name)
    {
        using var session = new ModuleSession();
        session.Shell.Runspace.SessionStateProxy.SetVariable("path", Path.Combine(Folder, $"{name}.ps1"));
        PSObject[] output = [.. session.Run("& $path")];
        Assert.That(session.Shell.Streams.Warning, Is.Empty);
        return output;
    }
}
