using System.Reflection;

namespace ProxRepro.Tests.Catalogue;

internal sealed class EnrolmentTests
{
    [Test]
    public void EveryPublicFunctionSetAndOperatorIsUnderContract()
    {
        var draw = new Draw(new Shape(4, 5));
        var enrolled = FunctionCases.All.Values.Select(create => (object)create(draw).F)
            .Concat(OperatorCases.All.Values.Select(create => create(draw).L))
            .SelectMany(TypesWithin).ToHashSet();
        var missing = typeof(Problem).Assembly.GetExportedTypes()
            .Where(type => IsPart(type) && !enrolled.Any(type.IsAssignableFrom));
        Assert.That(missing, Is.Empty, "Add these to FunctionCases, SetCases or OperatorCases.");
    }

    [TestCase(typeof(Profile))]
    [TestCase(typeof(Penalty))]
    [TestCase(typeof(GroupNorm))]
    public void EveryNamedFormulaIsUnderContract(Type type)
    {
        var names = type.GetMembers(BindingFlags.Public | BindingFlags.Static)
            .Where(member => member is not MethodInfo { IsSpecialName: true }).Select(member => member.Name);
        Assert.That(names, Is.Not.Empty.And.SubsetOf(FunctionCases.All.Keys.Select(key => key.Split(' ')[0])));
    }

    private static bool IsPart(Type type) =>
        new[] { typeof(ConvexFunction), typeof(ConvexSet), typeof(LinearOperator) }.Any(type.IsAssignableTo);

    /// <summary>A part's type, and those of the parts that it is made of.</summary>
    private static IEnumerable<Type> TypesWithin(object part) => part.GetType()
        .GetFields(BindingFlags.NonPublic | BindingFlags.Instance).Select(field => field.GetValue(part))
        .Where(inner => inner is not null && IsPart(inner.GetType())).SelectMany(TypesWithin!).Append(part.GetType());
}
