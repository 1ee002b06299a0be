using NodaTime;
using Wattcast.Evaluation;
using Wattcast.Reports.Pages;
using Wattcast.Series;

namespace Wattcast.Reports.Forecasts;

/// <summary>Peaks and energies as the one table that terminals, reports and the web app show.</summary>
internal static class OutlookTable
{
    public const string BandHeading = "80% band";

    private const string PeakMeaning =
        "The peak is the day's highest reading, whenever it comes, so it tends to lie above the forecast's line.";

    /// <summary>A row for each day, or part of one, that is forecast.</summary>
    /// <param name="forecast">The forecast.</param>
    /// <param name="limit">The load that a peak may exceed, if one was given.</param>
    /// <param name="periods">Longer ones, if wanted: each day then has its chance of holding their peak.</param>
    public static ReportTable Days(Forecast forecast, double? limit, IReadOnlyList<ForecastPeriod> periods)
    {
        ForecastPeriod[] days = [.. ForecastDay.Split(forecast).Select(day => ForecastPeriod.Over([day]))];
        List<(Column, Func<ForecastPeriod, string>)> columns =
        [
            (Column.Text("Day"), day => Words.Day(day.Days[0])),
            .. Columns(days, limit),
        ];
        if (forecast.HasQuantiles && periods is [{ Kind: not CalendarPeriod.Day and var kind }, ..])
        {
            Dictionary<LocalDate, double> chances = periods.SelectMany(period => period.ChancesByDate).ToDictionary();
            columns.Add((Column.Number($"{kind}'s peak"), day => LimitWords.Chance(chances[day.Date])));
        }
        return ReportTable.Of(days, columns) with
        {
            Title = "By day",
            Caption = forecast is { HasQuantiles: true, Grid.IsDaily: false } ? PeakMeaning : null,
        };
    }

    /// <summary>A row for each period, with the readings so far in the one under way.</summary>
    public static ReportTable Periods(IReadOnlyList<ForecastPeriod> periods, double? limit)
    {
        CalendarPeriod kind = periods[0].Kind;
        string Name(ForecastPeriod period) =>
            (kind == CalendarPeriod.Month ? Words.Month(period.Date) : Words.Day(period.Date))
            + (period.IsWhole ? "" : " (part)");

        return ReportTable.Of(periods, [(Column.Text(kind.ToString()), Name), .. Columns(periods, limit)]) with
        {
            Title = $"By {kind.Noun()}",
            Caption = periods[0].SoFar is null ? null : $"The first {kind.Noun()} includes its readings so far.",
        };
    }

    private static IEnumerable<(Column, Func<ForecastPeriod, string>)> Columns(
        IReadOnlyList<ForecastPeriod> rows,
        double? limit
    )
    {
        Forecast forecast = rows[0].Forecast;
        LoadUnit unit = forecast.Unit;
        bool isOneReading = forecast.Grid.IsDaily && rows[0].Kind == CalendarPeriod.Day;
        double peaks = rows.Max(row => Math.Abs(row.Peak));
        double energies = rows.Max(row => Math.Abs(row.Energy));
        double Power(double load) => unit.Power(load, forecast.Grid.Step);
        string When(ForecastPeriod row) =>
            row.Kind == CalendarPeriod.Day
                ? Words.Clock(row.PeakTime.TimeOfDay)
                : OutlookWords.When(row.PeakTime, forecast.Grid);

        yield return (Column.Number(Words.WithUnit(isOneReading ? "Load" : "Peak", unit)), row =>
            Words.Number(row.Peak, peaks)
        );
        if (forecast.HasQuantiles)
            yield return (Column.Number(BandHeading), row => OutlookWords.Range(row.Highest, peaks));
        if (OutlookWords.ShowsPower(forecast))
            yield return (Column.Number($"As {unit.PowerSymbol}"), row => Words.Number(Power(row.Peak), Power(peaks)));
        if (!isOneReading)
            yield return (Column.Number("At"), When);
        if (limit is { } value)
        {
            string heading = $"Over {LimitWords.Limit(value, unit)}";
            yield return (Column.Number(heading), row => LimitWords.Chance(row.Highest.ChanceAbove(value)));
        }
        yield return (Column.Number(Words.WithUnit("Energy", unit.EnergySymbol)), row =>
            Words.Number(row.Energy, energies)
        );
        if (forecast.HasQuantiles && !isOneReading)
            yield return (Column.Number(BandHeading), row => OutlookWords.Range(row.Total, energies));
    }
}
