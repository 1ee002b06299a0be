using NodaTime;
using Wattcast.Evaluation;

namespace Wattcast;

/// <summary>A local day, week or month: its readings so far, if it is under way, joined with a forecast.</summary>
public sealed class PeriodSummary
{
    private readonly ForecastPeriod period;

    internal PeriodSummary(ForecastPeriod period) => this.period = period;

    /// <summary>Its first day.</summary>
    public LocalDate Date => period.Date;

    /// <summary>Whether the readings and the forecast cover all of it.</summary>
    public bool IsWhole => period.IsWhole;

    /// <summary>The expected total, with hours as the unit of time where the load is power.</summary>
    public double Energy => period.Energy;

    /// <summary>The median of the highest reading. Without quantiles, the highest reading or forecast.</summary>
    public double Peak => period.Peak;

    /// <summary>The start of the interval in which that most likely falls, past or future.</summary>
    public OffsetDateTime PeakTime => period.PeakTime;

    /// <summary>The load that the highest reading stays under with this probability.</summary>
    /// <param name="level">Between 0 and 1, such as 0.9.</param>
    /// <exception cref="InvalidOperationException">The model was fitted without quantiles.</exception>
    public double PeakQuantile(double level) => period.Highest.Quantile(level);

    /// <summary>The energy that the total stays under with this probability.</summary>
    /// <inheritdoc cref="PeakQuantile"/>
    public double EnergyQuantile(double level) => period.Total.Quantile(level);

    /// <summary>
    /// For each day that is forecast, the chance that it has the highest reading. What they lack of 1 is the chance
    /// that it has come already.
    /// </summary>
    /// <exception cref="InvalidOperationException">The model was fitted without quantiles.</exception>
    public IReadOnlyList<(LocalDate Date, double Chance)> PeakChanceByDay() => [.. period.ChancesByDate];
}
