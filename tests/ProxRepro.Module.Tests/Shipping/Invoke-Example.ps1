# Runs each example in a runspace and a folder of its own, formats its output, and says "ok" or what went wrong.
param([string] $Readme)

Import-Module ProxRepro
$inputs = (New-Item inputs -Type Directory).FullName
$photograph = Import-ProxImage -LiteralPath (Join-Path (Get-Module ProxRepro).ModuleBase experiments images cat-96.png)
$original = $photograph | Invoke-ProxOperator (New-ProxOperator -Subsample 2 -Like $photograph)
$psf = [ProxRepro.NdArray]::Filled([ProxRepro.Shape]::new(3, 3), 1 / 9)
# Where FFTW is missing, this first transform says so.
$blurred = $original | Invoke-ProxOperator (New-ProxOperator -Convolution $psf -Like $original -WarningAction Ignore)
$mask = [ProxRepro.NdArray]::Filled($original.Shape, 255)
0..($mask.Length / 7 - 1) | ForEach-Object { $mask[7 * $_] = 0 }

$original | Export-ProxImage "$inputs/sharp-original.png"
$mask | Export-ProxImage "$inputs/mask.png"
'psf.npy', 'psf.tif' | ForEach-Object { $psf | Export-ProxImage "$inputs/$_" }
1..3 | ForEach-Object { $blurred | Add-ProxNoise -Deviation 2 -Seed $_ } | Export-ProxImage "$inputs/stack.tiff"
$seed = 0
'blurred.png', 'a.tif', 'b.tif' |
    ForEach-Object { $blurred | Add-ProxNoise -Deviation 2 -Seed (++$seed) | Export-ProxImage "$inputs/$_" -BitDepth 8 }

$sources = [ordered] @{
    'README.md'     = [regex]::Matches((Get-Content -LiteralPath $Readme -Raw), '(?ms)(?<=^```powershell\n).*?(?=^```)')
    about_ProxRepro = [regex]::Matches((Get-Help about_ProxRepro), '(?m)(^ {8}.*\n)+')
}
Get-Command -Module ProxRepro | ForEach-Object { $sources[$_.Name] = (Get-Help $_.Name).examples.example.code }

foreach ($source in $sources.Keys) {
    $number = 0
    foreach ($code in $sources[$source]) {
        $number++
        $folder = Copy-Item -LiteralPath $inputs -Destination "$source-$number" -Recurse -PassThru |
            Select-Object -First 1 -Wait
        $shell = [powershell]::Create()
        try {
            $null = $shell.Runspace.SessionStateProxy.Path.SetLocation([WildcardPattern]::Escape($folder.FullName))
            $null = $shell.AddScript("$code").AddCommand('Out-String').Invoke()
            $faults = @($shell.Streams.Error)
        }
        catch {
            $faults = @($_)
        }
        finally {
            $shell.Dispose()
        }
        "$source example ${number}: $(if ($faults) { $faults -replace '\s+', ' ' } else { 'ok' })"
    }
}
