using System.CommandLine;
using Spectre.Console;
using Spectre.Console.Rendering;
using Wattcast.Catalogue;
using Wattcast.Cli.Batches;
using Wattcast.Cli.Options;
using Wattcast.Cli.Results;
using Wattcast.Cli.Shell;
using Wattcast.Cli.Studies;
using Wattcast.Models;
using Wattcast.Series;

namespace Wattcast.Cli.Commands;

internal sealed class ReproduceCommand : WattcastCommand
{
    private readonly Argument<string> studyName = new("STUDY")
    {
        Description = $"One of {string.Join(", ", Study.All.Select(study => study.Name))}.",
    };
    private readonly InputOptions input = new();
    private readonly Option<bool> full = new("--full")
    {
        Description = "Add the paper's long parts, such as its tables of architectures.",
    };
    private readonly RunOptions running = new();
    private readonly OutputOptions output = new("the test predictions of the paper's models", hasReport: true);

    public ReproduceCommand()
        : base("reproduce", "Runs a paper's experiment, and prints our errors beside the published ones.")
    {
        Arguments.Add(studyName);
        Arguments.Add(input.Files);
        AddOptions([full, .. running.All, .. input.All, .. output.All]);
    }

    public override IReadOnlyList<(string, string)> Examples =>
        [
            (
                "reproduce lstm-elm-building load.csv",
                "A paper's models on your own readings, beside persistence and auto."
            ),
            ("reproduce peephole-lstm ieso.csv --report study.html", "Draws the paper's figures too."),
            (
                "reproduce building-cnn household.csv --full --out predictions.csv",
                "Adds its long tables, and keeps the test predictions."
            ),
        ];

    public override int Run(ParseResult parsed, Session session)
    {
        var study = Study.Find(parsed.GetRequiredValue(studyName));
        Input source = input.Read(parsed);
        FitOptions fit = running.Read(parsed);
        using Destination results = output.Open(parsed, source, session);

        using SeriesRun run = source.Open(session);
        var shown = new List<IRenderable>();
        var report = new StudyReport(study);
        run.ForEach("Reproducing", fit, turn =>
        {
            LoadSeries load = HourlyLoad.From(turn.Load);
            var lab = new Lab(spec => ModelCatalogue.Create(spec, quantiles: false), turn.Fit, turn.Cancellation);
            var done = new StudyOutput(study, load, study.Run(load, lab, parsed.GetValue(full)));
            turn.InTurn(() =>
            {
                run.Tell(load.Name, done.Notices);
                if (results.File is { } file)
                    done.WritePredictions(file);
                if (results.Pipe is { } pipe)
                {
                    // CSV has no place for these.
                    run.Tell(
                        load.Name,
                        done.Result.Tables.Select(table => table.Remark)
                            .OfType<string>()
                            .Distinct()
                            .Prepend(done.Result.Protocol)
                            .Select(remark => new Notice(NoticeKind.Assumed, "study_remark", remark))
                    );
                    done.WriteScores(pipe);
                }
                results.Json?.Add(done.Describe(run.Notices));
                if (results.WantsReport)
                    report.Add(done, run.Notices, isOneOfMany: run.Count > 1);
                if (results.Screen is not null)
                    shown.Add(StudyView.Draw(done));
            });
        });
        results.Complete(run.Failures, () => new Rows(shown), report.ToReport);
        return run.ExitCode;
    }
}
