using Wattcast.Evaluation;
using Wattcast.Reports.Pages;
using Wattcast.Series;

namespace Wattcast.Reports.Forecasts;

/// <summary>
/// A forecast in plain words. It speaks of the first whole day, which is tomorrow for a file that is up to date.
/// </summary>
internal sealed class ForecastSummary
{
    public const string BandMeaning =
        "The band is for the day's highest reading, whenever it comes, which tends to lie above the forecast's peak.";

    private readonly Forecast forecast;
    private readonly bool byMean;
    private readonly double? limit;
    private readonly ForecastDay? day;
    private readonly ForecastPoint peak,
        highest;

    public ForecastSummary(Forecast forecast, bool byMean, double? limit)
    {
        (this.forecast, this.byMean, this.limit) = (forecast, byMean, limit);
        day = ForecastDay.Split(forecast).FirstOrDefault(each => each.IsWhole);
        highest = forecast.MaxBy(Value);
        peak = day?.Peak(byMean) ?? highest;
    }

    /// <summary>A forecast that was stored brings its peaks' quantiles, which it can no longer work out.</summary>
    public Func<ForecastDay, double, double> PeakQuantile { get; init; } =
        (span, level) => span.Highest.Quantile(level);

    public string Peak => Amount(Value(peak));

    public string PeakTime => When(peak);

    public string Energy =>
        Words.Amount(day?.Energy ?? forecast.Sum(point => point.Energy), forecast.Unit.EnergySymbol);

    public string Range =>
        forecast.HasQuantiles
            ? $"{Words.Number(PeakQuantile(Span, 0.1), Value(peak))} to {Amount(PeakQuantile(Span, 0.9))}"
            : "-";

    public string PastError => Words.Percent(forecast.TrackRecord?.Wape ?? double.NaN, 1);

    /// <summary>The highest of any day's.</summary>
    public string Chance =>
        limit is { } value
            ? LimitWords.Chance(ForecastDay.Split(forecast).Max(each => each.Highest.ChanceAbove(value)))
            : "-";

    private ForecastDay Span => day ?? new(forecast, 0, forecast.Count);

    public IEnumerable<string> Lead()
    {
        string date = Words.LongDay(peak.Time.Date);
        string answer = forecast.Grid.IsDaily
            ? $"On {date} the load is expected to be {Peak}."
            : $"On {date} the load is expected to peak at {Peak}, at {Words.Clock(peak.Time.TimeOfDay)}.";
        string reading = forecast.Grid.IsDaily ? "it" : "the highest reading, whenever it comes,";
        string sure = forecast.HasQuantiles ? $" There is an 80% chance that {reading} is in the range {Range}." : "";
        string higher =
            Amount(Value(highest)) == Peak
                ? ""
                : $" The highest of the whole forecast is {Amount(Value(highest))}, on {When(highest)}.";
        yield return answer + sure + higher;
        if (limit is { } value)
            yield return LimitWords.Sentence(forecast, value);
        yield return Accuracy();
    }

    public IEnumerable<KeyFigure> Figures()
    {
        yield return new(forecast.Grid.IsDaily ? "Load" : "Peak", Peak, PeakTime);
        if (forecast.HasQuantiles)
            yield return new("Likely range", Range, "80% chance, for the highest reading");
        if (limit is { } value)
            yield return new($"Over {LimitWords.Limit(value, forecast.Unit)}", Chance, "chance, on the likeliest day");
        yield return new("Energy", Energy, day is null ? "over the forecast" : $"on {Words.Day(day.Date)}");
        if (forecast.TrackRecord is { Wape: >= 0 })
            yield return new("Past error", PastError, "of the mean load (WAPE)");
    }

    public ReportTable Days()
    {
        ForecastDay[] days = [.. ForecastDay.Split(forecast)];
        double scale = forecast.Max(point => Math.Abs(point.Value)),
            energyScale = days.Max(each => Math.Abs(each.Energy));
        string Edge(ForecastDay each, double level) => Words.Number(PeakQuantile(each, level), scale);
        List<(Column, Func<ForecastDay, string>)> columns =
        [
            (Column.Text("Day"), Words.Day),
            (Column.Number(Words.WithUnit(forecast.Grid.IsDaily ? "Load" : "Peak", forecast.Unit)), each =>
                Words.Number(Value(each.Peak(byMean)), scale)
            ),
        ];
        if (!forecast.Grid.IsDaily)
            columns.Add((Column.Number("At"), each => Words.Clock(each.Peak(byMean).Time.TimeOfDay)));
        if (forecast.HasQuantiles)
            columns.Add((Column.Number("80% band"), each => $"{Edge(each, 0.1)} to {Edge(each, 0.9)}"));
        if (limit is { } value)
            columns.Add(
                (Column.Number($"Over {LimitWords.Limit(value, forecast.Unit)}"), each =>
                    LimitWords.Chance(each.Highest.ChanceAbove(value))
                )
            );
        columns.Add(
            (Column.Number(Words.WithUnit("Energy", forecast.Unit.EnergySymbol)), each =>
                Words.Number(each.Energy, energyScale)
            )
        );
        return ReportTable.Of(days, columns) with
        {
            Title = "By day",
            Caption = forecast is { HasQuantiles: true, Grid.IsDaily: false } ? BandMeaning : null,
        };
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

    private double Value(ForecastPoint point) => byMean ? point.Mean : point.Value;

    private string Amount(double value) => Words.Amount(value, forecast.Unit.Symbol);

    private string When(ForecastPoint point) =>
        Words.Day(point.Time.Date) + (forecast.Grid.IsDaily ? "" : $" at {Words.Clock(point.Time.TimeOfDay)}");
}
