using Wattcast.Evaluation;
using Wattcast.Files;
using Wattcast.Series;

namespace Wattcast.Cli.Results;

/// <summary>The tables that a backtest writes.</summary>
internal static class BacktestRows
{
    private static TableColumn[] Labels =>
        [TableColumn.Text("series"), TableColumn.Text("model"), TableColumn.Time("origin")];

    public static void WriteForecast(ResultTable table, IssuedForecast issued, ForecastColumns columns)
    {
        TableWriter rows = table.Rows([
            .. Labels,
            TableColumn.Time("time"),
            TableColumn.Exact("actual"),
            .. columns.Names.Select(TableColumn.Number),
        ]);
        for (int index = 0; index < issued.Actuals.Length; index++)
        {
            WriteLabels(rows, issued);
            rows.Time(issued.Forecast[index].Time);
            rows.Number(issued.Actuals[index]);
            columns.EndRow(rows, issued.Forecast[index]);
        }
    }

    public static void WritePeriods(ResultTable table, IssuedForecast issued, TestedPeriod[] periods, PeriodRows cells)
    {
        TableWriter rows = table.Rows([
            .. Labels,
            .. cells.Header,
            TableColumn.Number("actual_energy"),
            TableColumn.Exact("actual_peak"),
        ]);
        foreach (TestedPeriod tested in periods)
        {
            WriteLabels(rows, issued);
            cells.Write(rows, tested.Period);
            rows.Number(tested.Energy);
            rows.Number(tested.Peak);
            rows.EndRow();
        }
    }

    public static void WriteScores(ResultTable table, BacktestResult result, IEnumerable<(string, double)> more)
    {
        (string Name, string Value)[] labels =
        [
            ("series", result.Series),
            ("model", result.Model),
            ("from", Json.Date(result.From)),
            ("to", Json.Date(result.To)),
        ];
        (string Name, double Value)[] numbers =
        [
            ("origins", result.Origins),
            .. ScoreColumns.Of(result.Scores),
            .. more,
        ];
        TableWriter rows = table.Rows([
            .. labels.Select(label => TableColumn.Text(label.Name)),
            .. numbers.Select(number => TableColumn.Number(number.Name)),
        ]);
        Array.ForEach(labels, label => rows.Text(label.Value));
        Array.ForEach(numbers, number => rows.Number(number.Value));
        rows.EndRow();
    }

    private static void WriteLabels(TableWriter rows, IssuedForecast issued)
    {
        rows.Text(issued.Load.Name);
        rows.Text(issued.Model);
        rows.Time(issued.Forecast.Origin);
    }
}
