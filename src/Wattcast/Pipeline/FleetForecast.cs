using Wattcast.Series;

namespace Wattcast;

/// <summary>One series of a fleet: its forecast, or why it has none.</summary>
public sealed class FleetForecast
{
    internal FleetForecast(string series, Forecast? forecast, string? failure)
    {
        Series = series;
        Forecast = forecast;
        Failure = failure;
    }

    /// <summary>The name of the series.</summary>
    public string Series { get; }

    /// <summary>Null if it failed.</summary>
    public Forecast? Forecast { get; }

    /// <summary>The cause and the cure; null if it did not fail.</summary>
    public string? Failure { get; }
}
