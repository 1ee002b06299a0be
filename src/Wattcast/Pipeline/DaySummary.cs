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
    public double Peak => day.Forecast.HasQuantiles ? PeakQuantile(0.5) : day.Peak(byMean: false).Value;

    /// <summary>The start of the interval with the highest forecast.</summary>
    public OffsetDateTime PeakTime => day.Peak(byMean: false).Time;

    /// <summary>The load that the highest reading stays under with this probability.</summary>
    /// <param name="level">Between 0 and 1, such as 0.9.</param>
    /// <exception cref="InvalidOperationException">The model was fitted without quantiles.</exception>
    public double PeakQuantile(double level) =>
        level is > 0 and < 1
            ? day.Highest.Quantile(level)
            : throw new ArgumentOutOfRangeException(nameof(level), level, "A quantile's level lies between 0 and 1.");
}
