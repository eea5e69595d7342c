# Names whatever a command lacks: help for itself or a parameter, an example, an output type, or a view of that type.
param([Parameter(ValueFromPipeline)] [Management.Automation.CommandInfo] $Command)

begin {
    $viewed = (Get-FormatData -TypeName ProxRepro.*).TypeNames
}
process {
    $help = Get-Help $Command.Name -Full
    if (-not "$($help.details.description.Text)".Trim()) { "$Command has no synopsis" }
    if (-not "$($help.description.Text)".Trim()) { "$Command has no description" }
    if (-not $help.examples.example.code) { "$Command has no example" }
    if (-not $Command.OutputType) { "$Command has no OutputType" }

    $described = @($help.parameters.parameter.Where({ "$($_.description.Text)".Trim() }).name) +
        [Management.Automation.Cmdlet]::CommonParameters
    $Command.Parameters.Keys | Where-Object { $_ -notin $described } |
        ForEach-Object { "$Command -$_ is undocumented" }

    foreach ($type in $Command.OutputType.Type | Where-Object Namespace -Like ProxRepro*) {
        $names = for ($ancestor = $type; $ancestor; $ancestor = $ancestor.BaseType) { $ancestor.FullName }
        if (-not ($names | Where-Object { $_ -in $viewed })) { "$Command has no view of $type" }
    }
}
