using Spectre.Console;
using Spectre.Console.Rendering;
using Wattcast.Cli.Batches;
using Wattcast.Evaluation;
using Wattcast.Reports.Forecasts;
using Wattcast.Reports.Pages;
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

    public void Add(LoadSeries load, Forecast forecast, Level level, IReadOnlyList<ForecastPeriod> periods)
    {
        added++;
        var summary = new ForecastSummary(forecast, limit) { Periods = periods };
        if (seriesCount <= MostCharts)
            charts.Add(Chart(load, forecast, summary));
        else if (level != Level.Meter)
            lines.Insert(0, Line(forecast, periods)); // Parents come last, the highest last of all, and matter most.
        else if (lines.Count < MostRows)
            lines.Add(Line(forecast, periods));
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

    private Rows Chart(LoadSeries load, Forecast forecast, ForecastSummary summary)
    {
        string from =
            $"{Words.Day(forecast[0].Time.Date)} {forecast[0].Time.Year} {Words.Clock(forecast[0].Time.TimeOfDay)}";
        Paragraph key = new Paragraph()
            .Append("⠒⠒ readings   ")
            .Append("⠒⠒", Look.Forecast)
            .Append(columns.PointIsMean ? " forecast (mean)" : " forecast");
        foreach ((int place, BandLevels band) in columns.DrawnBands.Index())
            key.Append($"   {new string(ForecastChart.Shade(place), 2)}", Look.Band).Append($" {band.Name}");
        return new Rows([
            Look.Gap,
            Look.Title(Words.WithUnit(load.Name, load.Unit), $"{model}, from {from}, {load.Zone.Id}"),
            new Text(Words.Printable(summary.Lead().First())),
            Look.Gap,
            new ForecastChart(load, forecast, columns, Math.Min(width, WidestChart)).Draw(),
            new Padder(key, new Padding(2, 0, 0, 0)),
            Look.Gap,
            .. summary.Tables().SelectMany(Table),
        ]);
    }

    private string[] ChanceHeading => limit is null ? [] : ["Over the limit, likeliest day"];

    /// <summary>Without the last of its bands, which is the energy's.</summary>
    private static ReportTable Narrowed(ReportTable table)
    {
        int last = table.Columns.ToList().FindLastIndex(column => column.Heading == OutlookTable.BandHeading);
        T[] Without<T>(IEnumerable<T> cells) => [.. cells.Where((_, index) => index != last)];
        return table with { Columns = Without(table.Columns), Rows = [.. table.Rows.Select(Without)] };
    }

    private IEnumerable<IRenderable> Table(ReportTable table)
    {
        yield return Look.Table(Look.LeastWidth(table) > width ? Narrowed(table) : table, MostRows, width);
        if (table.Caption is { } caption)
            yield return Look.Remark(caption);
        string noun = table.Columns[0].Heading.ToLowerInvariant();
        if (table.Rows.Count > MostRows)
            yield return Look.Remark($"The first {MostRows} of {table.Rows.Count} {noun}s. --json has them all.");
    }

    /// <summary>Of the first period that was asked for, or else of the whole forecast.</summary>
    private string[] Line(Forecast forecast, IReadOnlyList<ForecastPeriod> periods)
    {
        ForecastPeriod span = periods is [var first, ..] ? first : ForecastPeriod.Over(ForecastDay.Split(forecast));
        return
        [
            forecast.Series,
            $"{Words.Day(span.PeakTime.Date)} {Words.Clock(span.PeakTime.TimeOfDay)}",
            OutlookWords.Load(span.Peak, forecast),
            Words.Amount(span.Energy, forecast.Unit.EnergySymbol),
            .. limit is null ? [] : new[] { new ForecastSummary(forecast, limit).Chance },
        ];
    }
}
