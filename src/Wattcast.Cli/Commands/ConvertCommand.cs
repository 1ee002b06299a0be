using System.CommandLine;
using System.Text.Json.Nodes;
using Wattcast.Cli.Batches;
using Wattcast.Cli.Options;
using Wattcast.Cli.Results;
using Wattcast.Cli.Shell;
using Wattcast.Cli.Terminal;
using Wattcast.Files;
using Wattcast.Models;
using Wattcast.Series;

namespace Wattcast.Cli.Commands;

internal sealed class ConvertCommand : WattcastCommand
{
    private readonly InputOptions input = new();
    private readonly OutputOptions output = new("the tidy table");

    public ConvertCommand()
        : base("convert", "Writes readings as a tidy table, uncleaned and in the file's own unit.")
    {
        Arguments.Add(input.Files);
        AddOptions([.. input.OfFiles, .. output.All]);
    }

    public override IReadOnlyList<(string, string)> Examples =>
        [
            (
                "convert export.xlsx --zone Europe/Berlin --out load.csv",
                "A row for each interval, stamped with its start."
            ),
            ("convert jan.csv feb.csv --step 1h --out hourly.csv", "Two files joined and resampled."),
        ];

    public override int Run(ParseResult parsed, Session session)
    {
        Input source = input.Read(parsed);
        using Destination results = output.Open(parsed, source, session);
        using SeriesRun run = source.Open(session);
        var tidy = new TidyTable(run.Table);
        var view = new ConvertView(isWritten: results.File is not null);
        run.ForEach("Converting", new FitOptions(), turn => turn.InTurn(() =>
            {
                run.Tell(turn.Load.Name, turn.Load.Notices);
                if ((results.File ?? results.Pipe) is { } rows)
                    tidy.Write(rows.Rows(tidy.Columns), turn.Load, session.Cancellation);
                results.Json?.Add(Describe(turn.Load, run.Notices));
                view.Add(turn.Load);
            }));
        results.Complete(run.Failures, view.Draw);
        return run.ExitCode;
    }

    private static JsonObject Describe(LoadSeries load, IEnumerable<Notice> tableNotices) =>
        new()
        {
            ["series"] = load.Name,
            ["unit"] = load.Unit.Symbol,
            ["zone"] = load.Zone.Id,
            ["notices"] = Json.Notices(tableNotices.Union(load.Notices)),
            ["points"] = Json.Array(Enumerable.Range(0, TidyTable.Rows(load)), index =>
                new JsonObject
                {
                    ["time"] = TimeText.Iso(load.TimeAt(index)),
                    ["load"] = index < load.Count ? Json.Number(load.Values[index]) : null,
                }.With(load.Inputs.Select(known => (known.Name, known[index])))
            ),
        };
}
