using NodaTime;
using Wattcast.Evaluation;

namespace Wattcast;

/// <summary>The part of a forecast that falls on one local day.</summary>
public sealed class DaySummary
{
    private readonly ForecastDay day;

    internal DaySummary(ForecastDay day) => this.day = day;

    /// <summary>The local day.</summary>
    public LocalDate Date => day.Date;

    /// <summary>Whether the forecast covers all of it.</summary>
    public bool IsWhole => day.IsWhole;

    /// <summary>The expected total, with hours as the unit of time where the load is power.</summary>
    public double Energy => day.Energy;

    /// <summary>
    /// The median of the highest reading, whenever it comes. Without quantiles, the highest forecast.
    /// </summary>
    public double Peak => day.Peak;

    /// <summary>The start of the interval in which the highest reading is likeliest.</summary>
    public OffsetDateTime PeakTime => day.PeakPoint.Time;

    /// <summary>
    /// The highest of the intervals' forecasts. On a spiky load it lies well below <see cref="Peak"/>.
    /// </summary>
    public double CurvePeak => day.CurvePeak(byMean: false).Value;

    /// <summary>The load that the highest reading stays under with this probability.</summary>
    /// <param name="level">Between 0 and 1, such as 0.9.</param>
    /// <exception cref="InvalidOperationException">The model was fitted without quantiles.</exception>
    public double PeakQuantile(double level) => day.Highest.Quantile(level);

    /// <summary>The energy that the total stays under with this probability.</summary>
    /// <inheritdoc cref="PeakQuantile"/>
    public double EnergyQuantile(double level) => day.Outlook.Energy.Quantile(level);

    /// <summary>For each local hour, the chance that the highest reading falls in it. They add up to 1.</summary>
    /// <exception cref="InvalidOperationException">The model was fitted without quantiles.</exception>
    public IReadOnlyList<(OffsetDateTime Time, double Chance)> PeakChanceByHour() => [.. day.PeakHours];
}
