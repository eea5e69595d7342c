<#
.SYNOPSIS
The head phantom of Shepp and Logan, with Toft's higher contrast, from 0 to 1. The CT and MRI examples scan it.
#>
param([int] $Size = 64)

# Each ellipse: its value, its two semi-axes, its centre, and its angle in degrees.
$ellipses = (1, 0.69, 0.92, 0, 0, 0), (-0.8, 0.6624, 0.874, 0, -0.0184, 0),
    (-0.2, 0.11, 0.31, 0.22, 0, -18), (-0.2, 0.16, 0.41, -0.22, 0, 18), (0.1, 0.21, 0.25, 0, 0.35, 0),
    (0.1, 0.046, 0.046, 0, 0.1, 0), (0.1, 0.046, 0.046, 0, -0.1, 0), (0.1, 0.046, 0.023, -0.08, -0.605, 0),
    (0.1, 0.023, 0.023, 0, -0.606, 0), (0.1, 0.023, 0.046, 0.06, -0.605, 0)

$across = (0..($Size - 1)).ForEach({ (2 * $_ + 1) / $Size - 1 })
$x = [ProxRepro.NdArray]::new([ProxRepro.Shape]::new($Size, $Size), [double[]] ($across * $Size))
$y = -$x.Transposed()
$phantom = 0 * $x
foreach ($ellipse in $ellipses) {
    $value, $a, $b, $left, $up, $degrees = $ellipse
    $sin, $cos = [double]::SinPi($degrees / 180), [double]::CosPi($degrees / 180)
    $u, $v = ((($x - $left) * $cos + ($y - $up) * $sin) / $a), ((($y - $up) * $cos - ($x - $left) * $sin) / $b)
    $phantom += $value * (1 - $u * $u - $v * $v).Above(0)
}
$phantom.Clip(0, 1)
