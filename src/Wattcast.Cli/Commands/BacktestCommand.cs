using System.CommandLine;
using NodaTime;
using Spectre.Console.Rendering;
using Wattcast.Cli.Batches;
using Wattcast.Cli.Options;
using Wattcast.Cli.Results;
using Wattcast.Cli.Shell;
using Wattcast.Cli.Terminal;
using Wattcast.Evaluation;
using Wattcast.Files;
using Wattcast.Models;
using Wattcast.Reports;
using Wattcast.Reports.Backtests;
using Wattcast.Reports.Fleets;
using Wattcast.Series;

namespace Wattcast.Cli.Commands;

internal sealed class BacktestCommand : WattcastCommand
{
    private readonly InputOptions input = new();
    private readonly ModelOptions choosing = new(compares: true);
    private readonly ForecastOptions forecasting = new();
    private readonly LimitOption limiting = new(
        "Also score the chance that each day's peak exceeds this load, in the readings' unit."
    );
    private readonly TestOptions testing = new();
    private readonly OutputOptions output = new("every forecast beside its actual value", hasReport: true);

    public BacktestCommand()
        : base("backtest", "Replays the past and scores models, to show how far to trust them.")
    {
        Arguments.Add(input.Files);
        AddOptions([.. choosing.All, .. testing.All, .. forecasting.All, limiting.Option, .. input.All, .. output.All]);
    }

    public override IReadOnlyList<(string, string)> Examples =>
        [
            ("backtest load.csv", "Scores the default model on the last part of the data."),
            (
                "backtest load.csv --model auto --model ridge --test-from 2025-03-01",
                "Two models side by side, from March on."
            ),
            (
                "backtest load.csv --issue-at 09:00 --horizon tomorrow --delay 24h",
                "A day-ahead job whose readings arrive a day late."
            ),
            (
                "backtest load.csv --refit 30d --out forecasts.csv",
                "Fits again every 30 days, and keeps every forecast."
            ),
        ];

    public override int Run(ParseResult parsed, Session session)
    {
        using ModelChoice choice = choosing.Choose(parsed);
        Input source = input.Read(parsed, choice);
        ForecastJob job = forecasting.Read(parsed, choice.Saved);
        BacktestOptions options = testing.Read(parsed, job, choice.Saved?.Issue.At);
        double? limit = limiting.Read(parsed, job.Columns);
        if (choice.Saved is not null && options.Refit is not null)
            throw new OptionException(
                "A saved model is not trained again, so it cannot go with --refit. "
                    + "Name the model itself, or leave --refit out."
            );
        Model[] models = choice.Create(job.Columns.HasQuantiles);
        using Destination results = output.Open(parsed, source, session);

        using SeriesRun run = source.Open(session);
        if (models.Any(model => Forecaster.Shares(model, run.Count)))
            (models, options) = TrainAcross(run, job, models, options, session.Messages);
        var shown = new BacktestView();
        var limitViews = new List<IRenderable>();
        BacktestReport? report = results.WantsReport ? new(options, limit) : null;
        run.ForEach("Backtesting", job.Fit, turn =>
        {
            var progress = new WorkShare(turn.Fit.Progress);
            var told = new HashSet<Notice>();
            List<TestedModel> tested = [];
            List<Notice> reported = [];
            BacktestTotal? total =
                report is not null && run.Count >= FleetSummary.LeastSeries ? new(turn.Load, models[0].Name) : null;
            foreach (Model model in models)
            {
                FitOptions fit = turn.Fit with
                {
                    Progress = new ProgressRelay(progress.Part(1.0 / models.Length).Report),
                };
                var chances = new LimitScore();
                BacktestDetail? detail = report is null ? null : new(turn.Load, options);
                BacktestResult result = Forecaster.Replay(
                    turn.Load,
                    model,
                    options with
                    {
                        Fit = fit,
                    },
                    issued => Keep(issued, detail, chances),
                    turn.Cancellation
                );
                Notice[] notices =
                [
                    .. result
                        .Notices.Where(told.Add)
                        .Select(notice => models.Length > 1 ? Naming(model, notice) : notice),
                ];
                reported.AddRange(notices);
                if (detail is not null)
                    tested.Add(new(result, detail) { Limit = chances });
                turn.InTurn(() =>
                {
                    run.Tell(result.Series, notices);
                    if (results.Pipe is { } pipe)
                        WriteScores(
                            pipe,
                            result,
                            limit is null ? [] : [("limit_days", chances.Days), ("brier", chances.Brier)]
                        );
                    results.Json?.Add(
                        ResultJson.Describe(
                            result,
                            options,
                            limit is null ? null : ResultJson.Describe(chances, limit.Value),
                            run.Notices
                        )
                    );
                    if (results.Screen is not null)
                        shown.Add(result);
                    if (limit is not { } value || results.Json is not null)
                        return;
                    if (results.Screen is not null && run.Count == 1)
                        limitViews.Add(BacktestView.Limit(result, chances, value));
                    else
                        run.Tell(
                            result.Series,
                            [
                                new(
                                    NoticeKind.Assumed,
                                    "limit_scored",
                                    $"{model.Name}: {LimitWords.Sentence(chances, value, result.Unit)}",
                                    [("limit", value), ("brier", chances.Brier)]
                                ),
                            ]
                        );
                });
            }
            if (report is not null)
                turn.InTurn(() => report.Add(turn.Load, tested, [.. run.Notices.Union(reported)], total));

            void Keep(IssuedForecast issued, BacktestDetail? detail, LimitScore chances)
            {
                detail?.Add(issued);
                if (tested is [])
                    total?.Add(issued);
                if (limit is { } value)
                    chances.Add(issued, value);
                if (results.File is { } file)
                    turn.InTurn(() => WriteForecast(file, issued, job.Columns));
            }
        });
        results.Complete(
            run.Failures,
            () => shown.Draw(options.Horizon, results.Screen!.Width, limitViews),
            () => report!.Build()
        );
        return run.ExitCode;
    }

    private static (Model[], BacktestOptions) TrainAcross(
        SeriesRun run,
        ForecastJob job,
        Model[] models,
        BacktestOptions options,
        Messages messages
    )
    {
        if (options.Refit is not null)
            throw new OptionException(
                "A model that is trained across the series is trained once, so it cannot go with --refit. "
                    + "Leave --refit out."
            );
        (LocalDate day, Instant start, IReadOnlyList<Notice> notices) = Forecaster.CommonStart(run.Fleet, options);
        messages.Tell(notices);
        List<Model> prepared = [];
        foreach (Model model in models)
            prepared.Add(run.Prepare(job with { Model = model }, start).Model);
        return ([.. prepared], options with { TestFrom = day });
    }

    private static Notice Naming(Model model, Notice notice) =>
        notice.Kind is NoticeKind.Fallback or NoticeKind.Training
            ? notice with
            {
                Message = $"{model.Name}: {notice.Message}",
            }
            : notice;

    private static void WriteForecast(ResultTable table, IssuedForecast issued, ForecastColumns columns)
    {
        TableWriter rows = table.Rows([
            TableColumn.Text("series"),
            TableColumn.Text("model"),
            TableColumn.Time("origin"),
            TableColumn.Time("time"),
            TableColumn.Exact("actual"),
            .. columns.Names.Select(TableColumn.Number),
        ]);
        for (int index = 0; index < issued.Actuals.Length; index++)
        {
            rows.Text(issued.Load.Name);
            rows.Text(issued.Model);
            rows.Time(issued.Forecast.Origin);
            rows.Time(issued.Forecast[index].Time);
            rows.Number(issued.Actuals[index]);
            columns.EndRow(rows, issued.Forecast[index]);
        }
    }

    private static void WriteScores(ResultTable table, BacktestResult result, (string Name, double Value)[] limitScores)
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
            .. limitScores,
        ];
        TableWriter rows = table.Rows([
            .. labels.Select(label => TableColumn.Text(label.Name)),
            .. numbers.Select(number => TableColumn.Number(number.Name)),
        ]);
        Array.ForEach(labels, label => rows.Text(label.Value));
        Array.ForEach(numbers, number => rows.Number(number.Value));
        rows.EndRow();
    }
}
