namespace Wattcast.Models.Response;

/// <summary>The percent change in load for a one percent rise in price.</summary>
public readonly record struct Elasticity
{
    // The standard errors on each side of a 95% range.
    private const double Errors95 = 1.96;

    internal Elasticity(double value, double error)
    {
        Value = value;
        Error = error;
    }

    /// <summary>The estimate.</summary>
    public double Value { get; }

    /// <summary>Its standard error.</summary>
    public double Error { get; }

    /// <summary>The lower end of the 95% range.</summary>
    public double Low => Value - Errors95 * Error;

    /// <summary>The upper end of the 95% range.</summary>
    public double High => Value + Errors95 * Error;

    /// <summary>The estimate and its 95% range.</summary>
    public override string ToString() =>
        FormattableString.Invariant($"{Value:+0.000;-0.000} ({Low:+0.000;-0.000} to {High:+0.000;-0.000})");
}
