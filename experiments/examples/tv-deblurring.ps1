<#
.SYNOPSIS
Total-variation deblurring: minimise ½‖Hx − y‖² + λ‖Dx‖₁,₂ over [0, 255]ᴺ.
.DESCRIPTION
H is a valid convolution: like a camera, it sees a little of the scene outside its frame. So x is larger than y.
#>
$scene = Import-ProxImage -LiteralPath "$PSScriptRoot/../images/camera-128.png"
$blur = New-ProxOperator -BoxBlur 5 -Valid -Like $scene
$y = $blur.Apply($scene) | Add-ProxNoise -Deviation 2 -Seed 1

$result = New-ProxProblem -Like $scene -Constraint (New-ProxSet -Box 0, 255) |
    Add-ProxTerm (New-ProxFunction -SquaredError $y -Weight 0.5) $blur |
    Add-ProxTerm (New-ProxFunction -MixedNorm -Weight 0.15) (New-ProxOperator -Gradient -Like $scene) |
    Invoke-ProxSolver -Tolerance 1e-4

$frame = [ProxRepro.Sampling]::Middle($scene.Shape, $y.Shape)
$original, $restored = $frame.Apply($scene), $frame.Apply($result.Solution)
[pscustomobject] @{
    Observed     = $y
    Restored     = $restored
    ObservedPsnr = ($y | Measure-ProxImage -Reference $original -Peak 255).Psnr
    RestoredPsnr = ($restored | Measure-ProxImage -Reference $original -Peak 255).Psnr
}
