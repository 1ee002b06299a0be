using System.CommandLine;
using System.Text.Json.Nodes;
using Wattcast.Catalogue;
using Wattcast.Catalogue.Tuning;
using Wattcast.Cli.Batches;
using Wattcast.Cli.Options;
using Wattcast.Cli.Results;
using Wattcast.Cli.Shell;
using Wattcast.Cli.Terminal;
using Wattcast.Evaluation;
using Wattcast.Files;
using Wattcast.Reports.Tuning;
using Wattcast.Series;

namespace Wattcast.Cli.Commands;

internal sealed class TuneCommand : WattcastCommand
{
    private readonly InputOptions input = new();
    private readonly Option<string> model = OptionText.Define(
        "--model",
        "NAME",
        "The model to tune, with any options that stay fixed, as name:key=value. `wattcast models` lists them."
    );
    private readonly Option<string[]> tries = new("--try")
    {
        HelpName = "KEY=VALUES",
        Description =
            "An option to search, as key=a,b,c or key=low..high. Repeat it for more. "
            + "Default: a few values around the defaults.",
    };
    private readonly Option<string> trials = OptionText.Define(
        "--trials",
        "N",
        "Draw this many candidates at random. Default: the whole grid. "
            + $"Either way, {SearchSpace.MostCandidates} at most."
    );
    private readonly Option<string> repeats = OptionText.Define(
        "--repeats",
        "N",
        "How many seeds each candidate is run with. Default: 1."
    );
    private readonly Option<string> score = OptionText.Define(
        "--score",
        "NAME",
        "What to minimise: wape, mae, rmse, mape or pinball. Default: wape."
    );
    private readonly ForecastOptions forecasting = new();
    private readonly TestOptions testing = new();
    private readonly OutputOptions output = new("the ranked table", hasReport: true);

    public TuneCommand()
        : base("tune", "Searches a model's options on validation backtests.")
    {
        Arguments.Add(input.Files);
        AddOptions([
            model,
            tries,
            trials,
            repeats,
            score,
            .. testing.All,
            .. forecasting.All,
            .. input.All,
            .. output.All,
        ]);
        Options.First(option => option.Name == "--test-from").Description =
            "The first local day of validation. Default: the last quarter, up to a year, of the days up to --test-to.";
        Options.First(option => option.Name == "--test-to").Description =
            "The last such day. Default: the day before backtest's default test starts.";
    }

    public override IReadOnlyList<(string, string)> Examples =>
        [
            ("tune load.csv --model ridge", "Tries a few values around the model's defaults."),
            (
                "tune load.csv --model lstm:window=48 --try units=16,32,64 --repeats 3",
                "Three sizes, each with three seeds."
            ),
            ("tune load.csv --model dense --try rate=0.0003..0.03 --try batch=32..256 --trials 20", "A random search."),
        ];

    public override int Run(ParseResult parsed, Session session)
    {
        // A saved model cannot be tuned, so it is not opened.
        using var choice = new ModelChoice(
            parsed.GetValue(model) is { } name && !ModelChoice.IsFile(name) ? name : null
        );
        Input source = input.Read(parsed, choice);
        ForecastJob job = forecasting.Read(parsed);
        BacktestOptions options = testing.Read(parsed, job);
        string scoreName = parsed.OneOf(score, [.. TuningScore.All.Select(each => each.Name)]) ?? TuningScore.Wape.Name;
        TuningScore asked = TuningScore.All.First(each => each.Name == scoreName);
        if (asked.NeedsQuantiles && !job.Columns.HasQuantiles)
            throw new OptionException(
                "--score pinball scores quantiles, so it cannot go with --quantiles none. Leave one of them out."
            );
        int seeds = parsed.Whole(repeats, 1, Tuner.MostRepeats) ?? 1;
        (SearchSpace space, ModelSpec[] candidates) = Candidates(parsed, job.Fit.Seed, session.Messages);
        using Destination results = output.Open(parsed, source, session);

        using SeriesRun run = source.Open(session);
        var tuner = new Tuner(candidates, asked.Over(run.Count), seeds);
        List<SeriesTrials> series = [];
        run.ForEach("Tuning", job.Fit, turn =>
        {
            SeriesTrials done = tuner.Run(turn.Load, options with { Fit = turn.Fit }, turn.Cancellation);
            turn.InTurn(() =>
            {
                run.Tell(done.Series, done.Notices);
                series.Add(done);
            });
        });
        CandidateResult[] ranked = tuner.Rank(series);
        if (ranked[0].Failure is { } failure)
            throw new WattcastException(
                $"No candidate worked on every series. The first was {ranked[0].Model}: {failure}"
            );

        foreach (ResultTable table in new[] { results.File, results.Pipe }.OfType<ResultTable>())
            WriteTable(table, ranked, tuner.Score);
        results.Json?.Add(Describe(ranked, tuner, series, run.Notices));
        results.Complete(
            run.Failures,
            () => TuneView.Draw(ranked, tuner, space.Axes, series),
            () => new TuneReport(ranked, tuner, space.Axes, series).Build(run.Notices)
        );
        if (results.Screen is null)
            session.Messages.Note($"Best: --model {ranked[0].Model}. {TuneReport.Caution}");
        return run.ExitCode;
    }

    private (SearchSpace, ModelSpec[]) Candidates(ParseResult parsed, int seed, Messages messages)
    {
        string name = parsed.GetValue(model)
            ?? throw new OptionException("Say which model to tune, like --model ridge. `wattcast models` lists them.");
        SearchAxis[] axes = [.. (parsed.GetValue(tries) ?? []).Select(SearchAxis.Parse)];
        var space = new SearchSpace(ModelSpec.Parse(name), axes);
        int? draws = parsed.Whole(trials, 1, SearchSpace.MostCandidates);
        ModelSpec[] candidates = draws is null ? space.Grid() : space.Sample(draws.Value, seed);
        if (axes.Length == 0)
            messages.Note($"Searching {string.Join(' ', space.Axes.Select(axis => $"--try {axis}"))}.");
        if (candidates.Length < draws)
            messages.Note($"The draws gave only {Words.Count(candidates.Length, "different candidate")}.");
        return (space, candidates);
    }

    private static (string Name, double Value)[] Numbers(CandidateResult result) =>
        [
            ("validation_mean", result.Mean),
            ("validation_spread", result.Spread),
            ("seconds", Math.Round(result.Seconds, 3)),
        ];

    private static void WriteTable(ResultTable table, CandidateResult[] ranked, TuningScore score)
    {
        TableWriter rows = table.Rows([
            TableColumn.Number("rank"),
            TableColumn.Text("model"),
            TableColumn.Text("score"),
            .. Numbers(ranked[0]).Select(number => TableColumn.Number(number.Name)),
            TableColumn.Text("failure"),
        ]);
        foreach ((int index, CandidateResult result) in ranked.Index())
        {
            rows.Number(result.Failure is null ? index + 1 : double.NaN);
            rows.Text(result.Model.ToString());
            rows.Text(score.Name);
            Array.ForEach(Numbers(result), number => rows.Number(number.Value));
            rows.Text(result.Failure ?? "");
            rows.EndRow();
        }
    }

    private static JsonObject Describe(
        CandidateResult[] ranked,
        Tuner tuner,
        List<SeriesTrials> series,
        IEnumerable<Notice> tableNotices
    ) =>
        new()
        {
            ["best"] = ranked[0].Model.ToString(),
            ["score"] = tuner.Score.Name,
            ["repeats"] = tuner.Repeats,
            ["validation"] = Json.Array(series, one => new JsonObject
            {
                ["series"] = one.Series,
                ["from"] = Json.Date(one.From),
                ["to"] = Json.Date(one.To),
            }),
            ["candidates"] = Json.Array(ranked.Index(), entry => new JsonObject
                {
                    ["rank"] = entry.Item.Failure is null ? entry.Index + 1 : null,
                    ["model"] = entry.Item.Model.ToString(),
                    ["failure"] = entry.Item.Failure,
                }.With(Numbers(entry.Item))),
            ["notices"] = Json.Notices(tableNotices.Union(series.SelectMany(one => one.Notices))),
        };
}
