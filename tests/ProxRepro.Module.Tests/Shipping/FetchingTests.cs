namespace ProxRepro.Module.Tests.Shipping;

[Platform("Linux", Reason = "It needs apt.")]
internal sealed class FetchingTests
{
    [Test]
    public void FftwComesWithoutPackageListsOrTheErrorSaysWhyNot()
    {
        Assume.That(File.Exists("/usr/bin/apt-get"), "This Linux has no apt.");

        // An apt of our own: no lists, a hook that must not run, and a repository that is empty at first.
        string[] lines = Shipped.Run($$"""
            $save = {{Shipped.Quote(Path.Combine(Shipped.Root, "build", "Save-Fftw.ps1"))}}
            $null = New-Item repository, lists, parts -ItemType Directory
            Set-Content sources.list "deb [trusted=yes] $([uri]::new("file://$PWD/repository").AbsoluteUri) ./"
            $env:APT_CONFIG = "$PWD/apt.conf"
            Set-Content $env:APT_CONFIG @"
            Dir::Etc { sourcelist "$PWD/sources.list"; sourceparts "$PWD/parts"; parts "$PWD/parts"; };
            Dir::State { lists "$PWD/lists"; status "/dev/null"; };
            Dir::Cache "$PWD/lists";
            APT::Update::Post-Invoke { "touch '$PWD/lists/hook'"; };
            "@
            try { & $save "$PWD/cache" } catch { "$_" -replace '\s+', ' ' }

            foreach ($name in 'double3', 'single3') {
                $control = "Package: libfftw3-$name`nVersion: 1`nArchitecture: all`nMaintainer: a`nDescription: b`n"
                $library = $name -eq 'double3' ? 'libfftw3.so.3.6' : 'libfftw3f.so.3.6'
                $null = New-Item "$name/DEBIAN/control" -Value $control -Force
                $null = New-Item "$name/usr/lib/$library" -Value $name -Force
                $null = dpkg-deb --nocheck --build $name "repository/$name.deb" 2>&1
                $package = Get-Item "repository/$name.deb"
                Add-Content repository/Packages ("${control}Filename: ./$name.deb`nSize: $($package.Length)`n" +
                    "SHA256: $((Get-FileHash $package).Hash.ToLower())`n")
            }
            & $save "$PWD/cache"
            Get-Content cache/libfftw3.so.3, cache/libfftw3f.so.3
            @(Get-ChildItem lists).Count
            """);

        Assert.That(lines[0], Does.Contain("Unable to locate package libfftw3-double3"));
        Assert.That(lines[1..], Is.EqualTo(["double3", "single3", "0"]));
    }
}
