namespace ProxRepro.Module.Tests.Shipping;

internal sealed class ParallelScriptTests
{
    [Test]
    public void ScriptBlocksGiveTheSerialAnswerInOtherRunspacesOrSayWhyNot()
    {
        // Each problem is ½‖x − (2, 4)‖² + ½‖x‖², whose solution is (1, 2).
        string[] lines = Shipped.Run("""
            function New-Problem($Function, $Operator = (New-ProxOperator -Matrix (1, 0), (0, 1))) {
                New-ProxProblem -Shape 2 | Add-ProxTerm (New-ProxFunction -SquaredError 2, 4 -Weight 0.5) |
                    Add-ProxTerm $Function $Operator
            }
            function Get-One { 1 }
            function New-Square($Prox) { New-ProxFunction -Value { 0.5 * $_.Dot($_) } -Prox $Prox }
            $w = 1
            $one = { 1 }
            $plain = New-ProxFunction -SquaredError 0, 0 -Weight 0.5
            $cases = @(
                @{ Problem = New-Problem (New-Square { param($x, $gamma) $x * (1 / (1 + $gamma)) }) }
                @{ Problem = New-Problem (New-Square { $_ * (1 / (1 + $w * $args[1])) }.GetNewClosure()) }
                @{ Problem = New-Problem $plain (New-ProxOperator -Apply { $_ } -Adjoint { $_ } -Shape 2) }
                @{ Problem = New-Problem $plain; Lambda = { 0.9 + 0.1 / ($_ + 2) } }
                @{ Problem = New-Problem (New-Square { $_ * (1 / (1 + $w * $args[1])) }) }
                @{ Problem = New-Problem (New-Square { $_ * (1 / ((Get-One) + $args[1])) }) }
                @{ Problem = New-Problem (New-Square { $_ * (1 / ((& $one) + $args[1])) }.GetNewClosure()) }
                @{ Problem = New-Problem $plain; Lambda = { 0.5 + 0.1 * $w } }
            )
            foreach ($case in $cases) {
                $job = 1..3 | ForEach-Object -AsJob -Parallel {
                    $options = $using:case
                    try {
                        $result = Invoke-ProxSolver @options -Algorithm Projective -Tolerance 0 -MaxIterations 150
                        "$($result.Solution.ToArray().ForEach({ [Math]::Round($_, 6) }))"
                    }
                    catch { "$_" }
                }
                if (-not (Wait-Job $job -Timeout 120)) { [Environment]::Exit(1) }
                (Receive-Job $job | Select-Object -Unique) -replace '\s+', ' '
            }
            """);

        Assert.That(lines[..4], Is.All.EqualTo("1 2"));
        Assert.That(lines[4..], Has.Length.EqualTo(4).And.All.Contain("made in another runspace"));
        string[] causes = ["'$w'", "'Get-One'", "$one.", "'$w'"];
        Assert.That(lines[4..].Where((line, k) => !line.Contains(causes[k])), Is.Empty);
    }

    [Test]
    public void AProblemOutlivesTheRunspaceThatMadeIt() => Assert.That(
        Shipped.Run("""
            $problems = 1, 3 | ForEach-Object -Parallel {
                $bound = $_
                $set = New-ProxSet -Projection { [Math]::Min($_[0], $bound) }.GetNewClosure()
                New-ProxProblem -Shape 1 -Constraint $set | Add-ProxTerm (New-ProxFunction -SquaredError 9)
            }
            $problems | Invoke-ProxSolver | ForEach-Object { [Math]::Round($_.Solution[0], 3) } | Sort-Object
            """),
        Is.EqualTo(["1", "3"]));
}
