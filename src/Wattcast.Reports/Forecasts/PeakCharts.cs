using NodaTime;
using Wattcast.Evaluation;
using Wattcast.Reports.Charts;
using Wattcast.Series;

namespace Wattcast.Reports.Forecasts;

/// <summary>Pictures of when a peak may come. All need quantiles.</summary>
internal static class PeakCharts
{
    private const int MostDaysByHour = 7;

    /// <summary>Each whole day's peak at its likeliest time, to draw over the forecast.</summary>
    public static IEnumerable<Trace> Marks(Forecast forecast)
    {
        ForecastDay[] days = [.. ForecastDay.Split(forecast).Where(day => day.IsWhole)];
        if (days is [] || forecast.Grid.IsDaily)
            yield break;
        var times = Positions.Times(days.Select(day => day.PeakPoint.Time.LocalDateTime));
        yield return new Line("Day's peak", times, [.. days.Select(day => day.Peak)])
        {
            Colour = Colour.Vermilion,
            Markers = true,
            Width = 0,
        };
    }

    public static Chart ByHour(Forecast forecast)
    {
        (OffsetDateTime Time, double Chance)[] hours =
        [
            .. ForecastDay.Split(forecast).Take(MostDaysByHour).SelectMany(day => day.PeakHours),
        ];
        var times = Positions.Times(hours.Select(hour => hour.Time.LocalDateTime));
        return new(
            "When each day's peak may come",
            LoadCharts.TimeAxis(forecast.Grid),
            new("Chance (%)") { FromZero = true },
            [new Bars("Chance", times, [.. hours.Select(hour => 100 * hour.Chance)]) { Colour = Colour.Vermilion }]
        )
        {
            Caption = "The chance that the day's highest reading falls in each hour. Each day's bars add up to 100%.",
        };
    }

    public static Chart ByDate(ForecastPeriod period)
    {
        (LocalDate Date, double Chance)[] days = [.. period.ChancesByDate];
        var dates = Positions.Labels(days.Select(day => Words.Day(day.Date)));
        string noun = period.Kind.Noun();
        return new(
            $"When the {noun}'s peak may come",
            new(),
            new("Chance (%)") { FromZero = true },
            [new Bars("Chance", dates, [.. days.Select(day => 100 * day.Chance)]) { Colour = Colour.Vermilion }]
        )
        {
            Caption =
                $"The chance that the {noun}'s highest reading falls on each day. "
                + $"The bars add up to {LimitWords.Chance(period.ChanceToCome)}"
                + (period.SoFar is null ? "." : "; otherwise it has come already."),
        };
    }
}
