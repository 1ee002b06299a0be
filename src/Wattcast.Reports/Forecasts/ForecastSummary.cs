using Wattcast.Evaluation;
using Wattcast.Reports.Pages;
using Wattcast.Series;

namespace Wattcast.Reports.Forecasts;

/// <summary>
/// A forecast in plain words. It speaks of the first whole day, which is tomorrow for a file that is up to date, or
/// of all of a forecast that has none.
/// </summary>
/// <param name="forecast">The forecast.</param>
/// <param name="limit">The load that each day's peak may exceed, if one was given.</param>
internal sealed class ForecastSummary(Forecast forecast, double? limit)
{
    private readonly ForecastDay? day = ForecastDay.Split(forecast).FirstOrDefault(each => each.IsWhole);

    /// <summary>Those that were asked for, if any. The first then leads.</summary>
    public IReadOnlyList<ForecastPeriod> Periods { get; init; } = [];

    public string Peak => Words.Amount(Span.Peak, forecast.Unit.Symbol);

    public string PeakTime => OutlookWords.When(Span.PeakTime, forecast.Grid);

    public string Energy => Words.Amount(Span.Energy, forecast.Unit.EnergySymbol);

    public string Range => forecast.HasQuantiles ? OutlookWords.Range(Span.Highest, forecast.Unit.Symbol) : "-";

    public string PastError => Words.Percent(forecast.TrackRecord?.Wape ?? double.NaN, 1);

    /// <summary>The highest of any day's.</summary>
    public string Chance =>
        limit is { } value
            ? LimitWords.Chance(ForecastDay.Split(forecast).Max(each => each.Highest.ChanceAbove(value)))
            : "-";

    private ForecastPeriod Span =>
        field ??= Periods is [var first, ..]
            ? first
            : ForecastPeriod.Over(day is null ? ForecastDay.Split(forecast) : [day]);

    private string EnergyRange => OutlookWords.Range(Span.Total, forecast.Unit.EnergySymbol);

    /// <summary>The answer, then the chance of passing the limit, then how far to trust them.</summary>
    public IEnumerable<string> Lead()
    {
        yield return Periods is [] ? Answer() : OutlookWords.Sentences(Span);
        if (limit is { } value)
            yield return LimitWords.Sentence(forecast, value);
        yield return Accuracy();
    }

    public IEnumerable<KeyFigure> Figures()
    {
        string power = OutlookWords.ShowsPower(forecast) ? $"{OutlookWords.Power(Span.Peak, forecast)}, " : "";
        yield return new(forecast.Grid.IsDaily && Periods is [] ? "Load" : "Peak", Peak, power + PeakTime);
        if (forecast.HasQuantiles)
            yield return new("Likely range", Range, "80% chance, for the highest reading");
        if (forecast.HasQuantiles && Span.SoFar is not null)
            yield return new(
                "Peak still to come",
                LimitWords.Chance(Span.ChanceToCome),
                $"chance, this {Span.Kind.Noun()}"
            );
        if (limit is { } value)
        {
            string over = $"Over {LimitWords.Limit(value, forecast.Unit)}";
            yield return Periods is []
                ? new(over, Chance, "chance, on the likeliest day")
                : new(over, LimitWords.Chance(Span.Highest.ChanceAbove(value)), $"chance, this {Span.Kind.Noun()}");
        }
        string when = day is null && Periods is [] ? "over the forecast" : OutlookWords.Name(Span);
        yield return new("Energy", Energy, forecast.HasQuantiles ? $"{when}; 80% chance of {EnergyRange}" : when);
        if (forecast.TrackRecord is { Wape: >= 0 })
            yield return new("Past error", PastError, "of the mean load (WAPE)");
    }

    /// <summary>The periods that were asked for, and the days.</summary>
    public IEnumerable<ReportTable> Tables()
    {
        if (Periods is not [])
            yield return OutlookTable.Periods(Periods, limit);
        if (Periods is not [{ Kind: CalendarPeriod.Day }, ..])
            yield return OutlookTable.Days(forecast, limit, Periods);
    }

    /// <summary>The tables, and pictures of when the peaks may come.</summary>
    public IEnumerable<Block> Blocks()
    {
        foreach (ReportTable table in Tables())
            yield return table;
        if (forecast.HasQuantiles && Periods is [{ Kind: not CalendarPeriod.Day } first, ..])
            yield return PeakCharts.ByDate(first);
        if (forecast is { HasQuantiles: true, Grid.IsDaily: false })
            yield return PeakCharts.ByHour(forecast);
    }

    private string Answer()
    {
        string date = Words.LongDay(Span.PeakTime.Date);
        string sure = forecast.HasQuantiles ? $" There is an 80% chance that it is in the range {Range}." : "";
        if (forecast.Grid.IsDaily)
            return $"On {date} the load is expected to be {Peak}.{sure}{HigherDay()}";
        string energy = day is null ? "The energy over the forecast" : "The day's energy";
        return $"On {date} the load is expected to peak at {OutlookWords.Load(Span.Peak, forecast)}, "
            + $"most likely at {Words.Clock(Span.PeakTime.TimeOfDay)}.{sure} "
            + $"{energy} is expected to be {Energy}"
            + (forecast.HasQuantiles ? $", with an 80% chance of {EnergyRange}." : ".")
            + HigherDay();
    }

    private string HigherDay()
    {
        ForecastDay highest = ForecastDay.Split(forecast).MaxBy(each => each.Peak)!;
        string peak = Words.Amount(highest.Peak, forecast.Unit.Symbol);
        string when = OutlookWords.When(highest.PeakPoint.Time, forecast.Grid);
        return highest.Peak <= Span.Peak || peak == Peak
            ? ""
            : $" The highest of the whole forecast is {peak}, on {when}.";
    }

    private string Accuracy()
    {
        if (forecast.TrackRecord is not { Wape: >= 0 } record)
            return "How accurate this model has been was not measured here. A backtest shows it.";
        string bands = double.IsNaN(record.Coverage)
            ? ""
            : $", and its 80% band held {Words.Percent(record.Coverage, 0)} of the readings";
        return $"Tried on {Words.Count((long)Math.Ceiling(record.Days - 1e-6), "day")} that it had not seen, "
            + $"this model was off by {PastError} "
            + $"on average{bands}. Recent days count most.";
    }
}
