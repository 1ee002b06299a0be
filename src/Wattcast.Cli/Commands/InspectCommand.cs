using System.CommandLine;
using System.Text.Json.Nodes;
using Wattcast.Cli.Batches;
using Wattcast.Cli.Options;
using Wattcast.Cli.Results;
using Wattcast.Cli.Shell;
using Wattcast.Cli.Terminal;
using Wattcast.Files;
using Wattcast.Models;
using Wattcast.Reports;
using Wattcast.Series;

namespace Wattcast.Cli.Commands;

internal sealed class InspectCommand : WattcastCommand
{
    private readonly InputOptions input = new();
    private readonly OutputOptions output = new("a row for each series", hasReport: true);

    public InspectCommand()
        : base("inspect", "Says how a file was read and why, and what looks wrong in it.")
    {
        Arguments.Add(input.Files);
        AddOptions([.. input.OfFiles, .. output.All]);
    }

    public override IReadOnlyList<(string, string)> Examples =>
        [
            (
                "inspect export.csv --zone Europe/Berlin",
                "Its columns, unit, clock, step, span, gaps and suspect readings."
            ),
            ("inspect export.csv --report export.html", "The same, with charts of the readings."),
        ];

    public override int Run(ParseResult parsed, Session session)
    {
        Input source = input.Read(parsed);
        using Destination results = output.Open(parsed, source, session);
        using SeriesRun run = source.Open(session, tellsNotices: false);
        string title =
            string.Join(", ", source.Paths.Take(3).Select(Path.GetFileName))
            + (source.Paths.Count > 3 ? " and more" : "");
        var summary = new InspectSummary(title, keepsCharts: results.WantsReport);
        run.ForEach("Inspecting", new FitOptions(), turn =>
        {
            var found = new Inspection(run.Table, turn.Load);
            turn.InTurn(() =>
            {
                summary.Add(found, turn.Load);
                results.Json?.Add(Describe(found));
                if (results.File is { } table)
                    Write(table, found);
            });
        });
        results.Complete(run.Failures, () => InspectView.Draw(summary), summary.ToReport);
        if (results is { Json: null, Screen: null })
        {
            using TextWriter text = session.Streams.OpenText();
            InspectView.Write(summary, text);
        }
        return run.ExitCode;
    }

    private static (string Name, double Value)[] Numbers(Inspection found) =>
        [
            ("intervals", found.Intervals),
            ("readings", found.Readings),
            ("suspect", found.Suspect),
            ("lowest", found.Lowest),
            ("mean", found.Mean),
            ("highest", found.Highest),
        ];

    private static void Write(ResultTable table, Inspection found)
    {
        TableWriter rows = table.Rows([
            TableColumn.Text("series"),
            TableColumn.Text("unit"),
            TableColumn.Text("zone"),
            TableColumn.Text("step"),
            TableColumn.Time("first"),
            TableColumn.Time("last"),
            .. Numbers(found).Select(number => TableColumn.Number(number.Name)),
        ]);
        foreach (string text in new[] { found.Name, found.Unit.Symbol, found.Zone.Id, TimeText.Length(found.Step) })
            rows.Text(text);
        rows.Time(found.First.ToOffsetDateTime());
        rows.Time(found.Last.ToOffsetDateTime());
        foreach (var (_, value) in Numbers(found))
            rows.Number(value);
        rows.EndRow();
    }

    private static JsonObject Describe(Inspection found)
    {
        JsonObject described = new JsonObject
        {
            ["series"] = found.Name,
            ["unit"] = found.Unit.Symbol,
            ["zone"] = found.Zone.Id,
            ["step"] = TimeText.Length(found.Step),
            ["first"] = TimeText.Iso(found.First.ToOffsetDateTime()),
            ["last"] = TimeText.Iso(found.Last.ToOffsetDateTime()),
        }.With(Numbers(found));
        described["inputs"] = Json.Array(found.Inputs, name => name);
        described["gaps"] = Json.Array(found.Gaps, gap => new JsonObject
        {
            ["from"] = TimeText.Iso(gap.From.ToOffsetDateTime()),
            ["to"] = TimeText.Iso(gap.To.ToOffsetDateTime()),
            ["intervals"] = gap.Intervals,
        });
        described["decisions"] = Json.Array(found.Decisions, decision => new JsonObject
        {
            ["topic"] = decision.Topic,
            ["text"] = decision.TextBy(Cures.Text),
        });
        described["notices"] = Json.Notices(found.Notices);
        return described;
    }
}
