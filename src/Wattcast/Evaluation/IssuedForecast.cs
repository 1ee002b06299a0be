using Wattcast.Series;

namespace Wattcast.Evaluation;

/// <summary>One forecast of a backtest, beside what then happened.</summary>
/// <param name="Model">The name of the model that made it.</param>
/// <param name="Forecast">The whole forecast, which may run past the last reading.</param>
/// <param name="Load">The series under test.</param>
internal sealed record IssuedForecast(string Model, Forecast Forecast, LoadSeries Load)
{
    /// <summary>The raw reading for each interval, up to the last one of the series. NaN is missing.</summary>
    public ReadOnlySpan<double> Actuals =>
        Load.Values[Forecast.First..Math.Min(Load.Count, Forecast.First + Forecast.Count)];
}
