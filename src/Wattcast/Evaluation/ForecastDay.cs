using NodaTime;
using Wattcast.Series;

namespace Wattcast.Evaluation;

/// <summary>The part of a forecast that falls on one local day.</summary>
/// <param name="Forecast">The whole forecast.</param>
/// <param name="Start">The index of the day's first point.</param>
/// <param name="Count">How many points it has.</param>
internal sealed record ForecastDay(Forecast Forecast, int Start, int Count)
{
    public LocalDate Date => Forecast[Start].Time.Date;

    /// <summary>Whether the forecast covers all of the day.</summary>
    public bool IsWhole =>
        DayOf(Forecast, Start - 1) != DayOf(Forecast, Start)
        && DayOf(Forecast, Start + Count) != DayOf(Forecast, Start);

    /// <summary>From expected values, since medians of a spiky load add up to too little.</summary>
    public double Energy => Points.Sum(point => point.Energy);

    /// <summary>Its highest reading, whenever that comes. It needs quantiles.</summary>
    public PeakDistribution Highest => Forecast.Highest(Start, Count);

    private IEnumerable<ForecastPoint> Points => Enumerable.Range(Start, Count).Select(index => Forecast[index]);

    public static IEnumerable<ForecastDay> Split(Forecast forecast)
    {
        for (int start = 0, end = 1; start < forecast.Count; start = end++)
        {
            int day = DayOf(forecast, start);
            while (end < forecast.Count && DayOf(forecast, end) <= day)
                end++;
            yield return new(forecast, start, end - start);
        }
    }

    /// <summary>The first of the highest points, by expected value or by median.</summary>
    public ForecastPoint Peak(bool byMean) => Points.MaxBy(point => byMean ? point.Mean : point.Value);

    private static int DayOf(Forecast forecast, int index) => forecast.Grid.Clock(forecast.First + index).Day;
}
