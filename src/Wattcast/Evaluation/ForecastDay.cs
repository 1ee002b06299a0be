using NodaTime;
using Wattcast.Series;
using Wattcast.Series.Peaks;

namespace Wattcast.Evaluation;

/// <summary>The part of a forecast that falls on one local day.</summary>
/// <param name="Forecast">The whole forecast.</param>
/// <param name="Number">Its place among the forecast's days.</param>
internal sealed record ForecastDay(Forecast Forecast, int Number)
{
    /// <summary>The index of the day's first point.</summary>
    public int Start => Forecast.Parts[Number].Start;

    /// <summary>How many points it has.</summary>
    public int Count => Forecast.Parts[Number].Count;

    public LocalDate Date => Forecast[Start].Time.Date;

    /// <summary>Whether the forecast covers all of the day.</summary>
    public bool IsWhole => DayOf(Start - 1) != DayOf(Start) && DayOf(Start + Count) != DayOf(Start);

    /// <summary>From expected values, since medians of a spiky load add up to too little.</summary>
    public double Energy => Points.Sum(point => point.Energy);

    /// <summary>It needs quantiles.</summary>
    public DayOutlook Outlook => Forecast.Outlook(Number);

    /// <summary>Its highest reading, whenever that comes. It needs quantiles.</summary>
    public Distribution Highest => Outlook.Peak;

    /// <summary>The median of its highest reading. Without quantiles, the highest forecast.</summary>
    public double Peak => Forecast.HasQuantiles ? Highest.Median : CurvePeak(byMean: false).Value;

    /// <summary>The interval in which the highest reading is likeliest.</summary>
    public ForecastPoint PeakPoint =>
        Forecast.HasQuantiles ? Forecast[Start + Outlook.PeakOffset] : CurvePeak(byMean: false);

    /// <summary>
    /// The first point of each local hour, with the chance that the highest reading starts in that hour.
    /// </summary>
    public IEnumerable<(OffsetDateTime Time, double Chance)> PeakHours =>
        Points
            .Select(point => point.Time)
            .DistinctBy(time => time.Hour)
            .Select(time => (time, Outlook.PeakHours[time.Hour]));

    private IEnumerable<ForecastPoint> Points => Enumerable.Range(Start, Count).Select(index => Forecast[index]);

    public static IEnumerable<ForecastDay> Split(Forecast forecast) =>
        Enumerable.Range(0, forecast.Parts.Length).Select(number => new ForecastDay(forecast, number));

    /// <summary>The first of the highest points, by expected value or by median.</summary>
    public ForecastPoint CurvePeak(bool byMean) => Points.MaxBy(point => byMean ? point.Mean : point.Value);

    private int DayOf(int index) => Forecast.Grid.Clock(Forecast.First + index).Day;
}
