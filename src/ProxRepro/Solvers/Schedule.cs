namespace ProxRepro;

/// <summary>An algorithm's parameter: a constant, or a value for each iteration n = 0, 1, ….</summary>
public sealed class Schedule
{
    private readonly Func<int, double> values;

    /// <summary>Creates a constant.</summary>
    public Schedule(double value) => (values, Constant) = (_ => value, value);

    /// <summary>Creates a parameter that varies. Each value is checked when its iteration comes.</summary>
    public Schedule(Func<int, double> values) =>
        this.values = values ?? throw new ArgumentNullException(nameof(values));

    /// <summary>The value, if it is the same for all iterations.</summary>
    public double? Constant { get; }

    /// <summary>The value at iteration n.</summary>
    public double this[int n] => values(n);

    /// <summary>Creates a constant.</summary>
    public static implicit operator Schedule(double value) => new(value);

    /// <inheritdoc/>
    public override string ToString() => Constant is { } value ? Require.Show(value) : "varying";
}
