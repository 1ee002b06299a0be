using Spectre.Console;
using Spectre.Console.Rendering;
using Wattcast.Cli.Batches;
using Wattcast.Evaluation;
using Wattcast.Reports;
using Wattcast.Reports.Forecasts;
using Wattcast.Series;

namespace Wattcast.Cli.Terminal;

/// <summary>
/// Forecasts on a terminal: a chart and a table of days for each of a few series, or a line for each of many.
/// </summary>
internal sealed class ForecastView(string model, ForecastColumns columns, int seriesCount, int width, double? limit)
{
    private const int MostCharts = 4;
    private const int MostRows = 31;
    private const int WidestChart = 160;

    private readonly List<IRenderable> charts = [];
    private readonly List<string[]> lines = [];
    private int added;

    public void Add(LoadSeries load, Forecast forecast, Level level)
    {
        added++;
        if (seriesCount <= MostCharts)
            charts.Add(Chart(load, forecast));
        else if (level != Level.Meter)
            lines.Insert(0, Line(forecast)); // Parents come last, the highest last of all, and matter most.
        else if (lines.Count < MostRows)
            lines.Add(Line(forecast));
        if (lines.Count > MostRows)
            lines.RemoveAt(MostRows);
    }

    public IRenderable Draw() =>
        seriesCount <= MostCharts
            ? new Rows(charts)
            : new Rows([
                Look.Table(["Series", "Peak at", "Peak", "Energy", .. ChanceHeading], lines, textColumns: 2),
                Look.Remark(
                    $"{lines.Count} of {Words.Fixed(added, 0)} series, by {model}. "
                        + "--out holds every forecast; --load NAME charts one."
                ),
            ]);

    private Rows Chart(LoadSeries load, Forecast forecast)
    {
        string from =
            $"{Words.Day(forecast[0].Time.Date)} {forecast[0].Time.Year} {Words.Clock(forecast[0].Time.TimeOfDay)}";
        Paragraph key = new Paragraph()
            .Append("⠒⠒ readings   ")
            .Append("⠒⠒", Look.Forecast)
            .Append(columns.PointIsMean ? " forecast (mean)" : " forecast");
        if (columns.Band is not null)
            key.Append("   ░░", Look.Band).Append($" {BandName} band");
        return new Rows([
            Look.Gap,
            Look.Title(Words.WithUnit(load.Name, load.Unit), $"{model}, from {from}, {load.Zone.Id}"),
            Look.Gap,
            new ForecastChart(
                load,
                forecast,
                [.. forecast.Select(columns.Point)],
                columns.Band,
                Math.Min(width, WidestChart)
            ).Draw(),
            new Padder(key, new Padding(2, 0, 0, 0)),
            Look.Gap,
            .. Days(forecast),
        ]);
    }

    private string[] ChanceHeading => limit is null ? [] : ["Over the limit, likeliest day"];

    private string BandName =>
        columns.Band is var (lower, upper) ? FormattableString.Invariant($"{100 * (upper - lower):0.###}%") : "";

    private IEnumerable<IRenderable> Days(Forecast forecast)
    {
        ForecastDay[] days = [.. ForecastDay.Split(forecast)];
        double peakScale = forecast.Max(point => Math.Abs(point.Value)),
            energyScale = days.Max(day => Math.Abs(day.Energy));
        string[] Row(ForecastDay day)
        {
            ForecastPoint peak = day.Peak(columns.PointIsMean);
            string[] time = forecast.Grid.IsDaily ? [] : [Words.Clock(peak.Time.TimeOfDay)];
            string[] band = columns.Band is var (lower, upper)
                ?
                [
                    $"{Words.Number(day.Highest.Quantile(lower), peakScale)} to "
                        + $"{Words.Number(day.Highest.Quantile(upper), peakScale)}",
                ]
                : [];
            string[] chance = limit is { } value ? [LimitWords.Chance(day.Highest.ChanceAbove(value))] : [];
            return
            [
                Words.Day(day),
                Words.Number(columns.Point(peak), peakScale),
                .. time,
                .. band,
                .. chance,
                Words.Number(day.Energy, energyScale),
            ];
        }

        string[] peakHeadings = forecast.Grid.IsDaily
            ? [Words.WithUnit("Load", forecast.Unit)]
            : [Words.WithUnit("Peak", forecast.Unit), "At"];
        string[] bandHeading = columns.Band is null ? [] : [$"{BandName} band"];
        string[] limitHeading = limit is null ? [] : [$"Over {LimitWords.Limit(limit.Value, forecast.Unit)}"];
        yield return Look.Table(
            [
                "Day",
                .. peakHeadings,
                .. bandHeading,
                .. limitHeading,
                Words.WithUnit("Energy", forecast.Unit.EnergySymbol),
            ],
            days.Take(MostRows).Select(Row)
        );
        if (columns.Band is not null && !forecast.Grid.IsDaily)
            yield return Look.Remark(ForecastSummary.BandMeaning);
        if (days.Length > MostRows)
            yield return Look.Remark($"The first {MostRows} of {days.Length} days. --json has them all.");
    }

    private string[] Line(Forecast forecast)
    {
        ForecastPoint peak = forecast.MaxBy(columns.Point);
        double energy = forecast.Sum(point => point.Energy);
        return
        [
            forecast.Series,
            $"{Words.Day(peak.Time.Date)} {Words.Clock(peak.Time.TimeOfDay)}",
            $"{Words.Number(columns.Point(peak), columns.Point(peak))} {forecast.Unit}".TrimEnd(),
            $"{Words.Number(energy, energy)} {forecast.Unit.EnergySymbol}".TrimEnd(),
            .. limit is null ? [] : new[] { new ForecastSummary(forecast, columns.PointIsMean, limit).Chance },
        ];
    }
}
