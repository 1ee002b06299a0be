using System.Text.Json.Nodes;
using Wattcast.Cli.Results;
using Wattcast.Files;
using Wattcast.Series;

namespace Wattcast.Cli.Studies;

/// <summary>A study that was run on one series, as tables and as JSON.</summary>
internal sealed record StudyOutput(Study Study, LoadSeries Load, StudyResult Result)
{
    public IReadOnlyList<Notice> Notices =>
        [
            .. Load.Notices,
            .. Result.Notices,
            // What several models say alike is said once.
            .. from result in Result.Predictions
            from notice in result.Fitted.Notices
            where notice.Kind is NoticeKind.Training or NoticeKind.Fallback
            group result.Name by notice into names
            select names.Key with
            {
                Message = $"{string.Join(", ", names)}: {names.Key.Message}",
            },
        ];

    public void WritePredictions(ResultTable table)
    {
        TableWriter rows = table.Rows([
            TableColumn.Text("series"),
            TableColumn.Text("model"),
            TableColumn.Time("origin"),
            TableColumn.Time("time"),
            TableColumn.Exact("actual"),
            TableColumn.Number("forecast"),
        ]);
        foreach (Predictions result in Result.Predictions)
        {
            for (int point = 0; point < result.Values.Length; point++)
            {
                int target = result.Points.Target(point);
                rows.Text(Load.Name);
                rows.Text(result.Name);
                rows.Time(result.Load.TimeAt(result.Points.Origin(point)));
                rows.Time(result.Load.TimeAt(target));
                rows.Number(result.Load.Values[target]);
                rows.Number(result.Values[point]);
                rows.EndRow();
            }
        }
    }

    /// <summary>A row for each error of each table.</summary>
    public void WriteScores(ResultTable pipe)
    {
        string[] labels = ["series", "study", "table", "model", "measure"];
        TableWriter rows = pipe.Rows([
            .. labels.Select(TableColumn.Text),
            TableColumn.Number("ours"),
            TableColumn.Number("published"),
            TableColumn.Text("published_on"),
        ]);
        foreach (
            (StudyTable table, StudyRow row) in Result.Tables.SelectMany(
                table => table.Rows,
                (table, row) => (table, row)
            )
        )
        {
            for (int measure = 0; measure < table.Measures.Length; measure++)
            {
                Array.ForEach([Load.Name, Study.Name, table.Key, row.Name, table.Measures[measure].Key], rows.Text);
                rows.Number(row.Ours[measure]);
                rows.Number(row.PublishedAt(measure));
                rows.Text(double.IsNaN(row.PublishedAt(measure)) ? "" : Study.PaperData);
                rows.EndRow();
            }
        }
    }

    public JsonObject Describe(IEnumerable<Notice> tableNotices) =>
        new()
        {
            ["series"] = Load.Name,
            ["unit"] = Load.Unit.Symbol,
            ["study"] = Study.Name,
            ["paper"] = Study.Paper,
            ["published_on"] = Study.PaperData,
            ["protocol"] = Result.Protocol,
            ["models"] = Json.Array(Result.Predictions, result => new JsonObject
            {
                ["model"] = result.Name,
                ["spec"] = result.Trial.Entrant.Spec,
            }),
            ["tables"] = Json.Array(Result.Tables, Describe),
            ["notices"] = Json.Notices(tableNotices.Union(Notices)),
        };

    private static JsonObject Describe(StudyTable table) =>
        new()
        {
            ["table"] = table.Key,
            ["title"] = table.Title,
            ["remark"] = table.Remark,
            ["rows"] = Json.Array(table.Rows, row => new JsonObject
            {
                ["model"] = row.Name,
                ["ours"] = new JsonObject().With(
                    table.Measures.Select((measure, index) => (measure.Key, row.Ours[index]))
                ),
                ["published"] = new JsonObject().With(
                    table.Measures.Select((measure, index) => (measure.Key, row.PublishedAt(index)))
                ),
            }),
        };
}
