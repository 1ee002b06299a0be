using System.CommandLine;
using Wattcast.Archives;
using Wattcast.Catalogue;
using Wattcast.Cli.Batches;
using Wattcast.Cli.Options;
using Wattcast.Cli.Shell;
using Wattcast.Fleets;
using Wattcast.Models;
using Wattcast.Preparation;
using Wattcast.Series;

namespace Wattcast.Cli.Commands;

internal sealed class TrainCommand : WattcastCommand
{
    private readonly InputOptions input = new();
    private readonly ModelOptions choosing = new();
    private readonly ForecastOptions forecasting = new();
    private readonly IssueOption issue = new();
    private readonly Option<string> file = OptionText.Define(
        "--out",
        "NAME.wattcast",
        "Where to save the model. Required."
    );

    public TrainCommand()
        : base("train", "Fits a model and saves it, so that later forecasts need no training.")
    {
        Arguments.Add(input.Files);
        AddOptions([file, .. choosing.All, .. forecasting.All, issue.Option, .. input.All]);
    }

    public override IReadOnlyList<(string, string)> Examples =>
        [
            ("train load.csv --out site.wattcast", "Then: wattcast forecast newer.csv --model site.wattcast"),
            (
                "train load.csv --model gru:units=32 --horizon 7d --out week.wattcast",
                "Another model, for a week ahead."
            ),
            (
                "train newer.csv --model site.wattcast --out site.wattcast",
                "Takes newer readings into a saved model, without training."
            ),
        ];

    public override int Run(ParseResult parsed, Session session)
    {
        if (parsed.GetValue(file) is not { } path || !ModelChoice.IsFile(path))
            throw new OptionException(
                $"Say where to save the model, with a name that ends in {ModelFile.Extension}: "
                    + $"--out site{ModelFile.Extension}."
            );
        using ModelChoice choice = choosing.Choose(parsed);
        Input source = input.Read(parsed, choice);
        ForecastJob job = forecasting.Read(parsed, choice.Saved);
        job = job with
        {
            Model = choice.Create(job.Columns.HasQuantiles)[0],
            IssueAt = issue.Read(parsed, choice.Saved),
        };
        using var output = OutputFile.Open(path);
        var archive = new ModelFileWriter(output.Stream);
        void Save()
        {
            archive.Complete();
            // --out may name the model that was read, and Windows replaces no open file.
            choice.Dispose();
            output.Commit();
        }

        using SeriesRun run = source.Open(session);

        if (((run.Prepare(job).Model as SharedModel)?.Fitted ?? choice.Saved) is { IsShared: true } shared)
        {
            run.IsQuick = true;
            run.ForEach("Checking", job.Fit, turn =>
            {
                var history = new History(turn.Load, turn.Load.Count);
                DataNeeds.RequireADay(history);
                Notice[] notices = [.. turn.Load.Notices, .. CleanHistory.Whole(history).Notices];
                turn.InTurn(() => run.Tell(turn.Load.Name, notices));
            });
            archive.Add(shared.Series, EncodedModel.Of(shared));
            Save();
            session.Messages.Note($"Wrote {path}, one model for any series. {ModelDescription.Sentence(shared)}");
            return run.ExitCode;
        }

        string saved = "";
        run.ForEach("Training", job.Fit, turn =>
        {
            FittedModel fitted = Forecaster.Train(turn.Load, turn.ShareOf(job), turn.Cancellation);
            var encoded = EncodedModel.Of(fitted);
            turn.InTurn(() =>
            {
                run.Tell(turn.Load.Name, [.. turn.Load.Notices, .. fitted.Notices]);
                archive.Add(turn.Load.Name, encoded);
                saved = ModelDescription.Sentence(fitted);
            });
        });
        Save();
        session.Messages.Note(
            run.Count == 1
                ? $"Wrote {path}. {saved}"
                : FormattableString.Invariant($"Wrote {path}, with models for ")
                    + FormattableString.Invariant($"{run.Count - run.Failures.Count:N0} series. ")
                    + FormattableString.Invariant($"`wattcast models {path}` describes them.")
        );
        return run.ExitCode;
    }
}
