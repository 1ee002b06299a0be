namespace Wattcast.Evaluation;

/// <summary>
/// How far forecasts were from the readings. A score that the data cannot give, such as MAPE on zeros alone, is NaN.
/// </summary>
public sealed class Scores
{
    internal Scores() { }

    /// <summary>How many forecast intervals had a reading, and so were scored.</summary>
    public long Points { get; internal init; }

    /// <summary>Mean absolute error, in the load's unit.</summary>
    public double Mae { get; internal init; }

    /// <summary>Root mean squared error, in the load's unit.</summary>
    public double Rmse { get; internal init; }

    /// <summary><see cref="Mae"/> as a percentage of the mean absolute load.</summary>
    public double Wape { get; internal init; }

    /// <summary>Mean absolute percentage error, over the loads that are not zero.</summary>
    public double Mape { get; internal init; }

    /// <summary>How many points <see cref="Mape"/> left out.</summary>
    public long ZeroLoads { get; internal init; }

    /// <summary><see cref="Rmse"/> as a percentage of the mean absolute load.</summary>
    public double Nrmse { get; internal init; }

    /// <summary>The mean of forecast minus actual, in the load's unit. Above zero, forecasts were too high.</summary>
    public double Bias { get; internal init; }

    /// <summary>
    /// The percentage of the absolute error of "the same time last week" that the model removed. Below zero, it did
    /// worse.
    /// </summary>
    public double Skill { get; internal init; }

    /// <summary>Pinball loss, averaged over the quantiles, in the load's unit.</summary>
    public double Pinball { get; internal init; }

    /// <summary>How often each band held the reading, the narrowest first.</summary>
    public IReadOnlyList<BandCoverage> Coverage { get; internal init; } = [];

    /// <summary>How many whole local days of forecasts had every reading, and so had their peak scored.</summary>
    public long PeakDays { get; internal init; }

    /// <summary>
    /// The mean absolute difference between a day's forecast peak, which is the median of its highest reading, and that
    /// reading, in the load's unit.
    /// </summary>
    public double PeakError { get; internal init; }

    /// <summary>The mean time between the peak's likeliest time and its real one, in minutes.</summary>
    public double PeakTimeError { get; internal init; }
}

/// <summary>How often a central band held the reading.</summary>
public sealed record BandCoverage
{
    internal BandCoverage(double promised, double observed)
    {
        Promised = promised;
        Observed = observed;
    }

    /// <summary>In percent: 80 for the band from the 0.1 to the 0.9 quantile.</summary>
    public double Promised { get; }

    /// <summary>In percent. A reading on the band's edge is inside.</summary>
    public double Observed { get; }
}
