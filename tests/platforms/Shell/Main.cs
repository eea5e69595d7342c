// PowerShell's own console host, as a program that needs no installed .NET and holds nothing of ProxRepro.
return Microsoft.PowerShell.ConsoleShell.Start(bannerText: null, helpText: null, args);
