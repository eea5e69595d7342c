using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;

namespace ProxRepro.Imaging.Tests;

/// <summary>What a program that hosts the library can rely on.</summary>
public sealed class LibraryConductTests
{
    [Test]
    public void AnErrorOnAnotherThreadComesOutAsItself() => Assert.That(
        () => Workers.For(8, 2, k => throw new ArgumentException($"Part {k} is bad."), default),
        Throws.ArgumentException.With.Message.Contains("is bad"));

    [TestCase(typeof(Restorer))]
    [TestCase(typeof(Solver))]
    public void NeverForcesAGarbageCollection(Type library)
    {
        using var file = new PEReader(File.OpenRead(library.Assembly.Location));
        var metadata = file.GetMetadataReader();
        string[] calls =
        [
            .. from handle in metadata.MemberReferences
               let member = metadata.GetMemberReference(handle)
               where member.Parent.Kind == HandleKind.TypeReference
               let type = metadata.GetTypeReference((TypeReferenceHandle)member.Parent)
               select $"{metadata.GetString(type.Name)}.{metadata.GetString(member.Name)}",
        ];
        Assert.That(calls, Does.Contain("Math.Max").And.Not.Contain("GC.Collect"));
    }

    [Test]
    public void NamesNoPowerShellSwitch()
    {
        using var file = new PEReader(File.OpenRead(typeof(Restorer).Assembly.Location));
        var metadata = file.GetMetadataReader();
        var texts = new List<string>();
        for (var handle = MetadataTokens.UserStringHandle(1); !handle.IsNil; handle = metadata.GetNextHandle(handle))
        {
            texts.Add(metadata.GetUserString(handle));
        }

        Assert.That(texts, Has.Some.Contains("`Weight`").And.None.Match("(^| )-[A-Z][a-z]+"));
    }
}
