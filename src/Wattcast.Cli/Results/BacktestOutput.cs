using System.Text.Json.Nodes;
using Spectre.Console.Rendering;
using Wattcast.Cli.Batches;
using Wattcast.Cli.Terminal;
using Wattcast.Evaluation;
using Wattcast.Files;
using Wattcast.Models;
using Wattcast.Reports;
using Wattcast.Reports.Backtests;
using Wattcast.Reports.Fleets;
using Wattcast.Series;

namespace Wattcast.Cli.Results;

/// <summary>Takes each series' backtests to wherever the command's results go.</summary>
/// <param name="results">Where that is.</param>
/// <param name="run">Tells the notices.</param>
/// <param name="options">The test.</param>
/// <param name="limit">A load whose chances are scored too.</param>
/// <param name="by">Periods that are scored too, and written in place of the intervals.</param>
internal sealed class BacktestOutput(
    Destination results,
    SeriesRun run,
    BacktestOptions options,
    double? limit,
    CalendarPeriod? by
)
{
    private readonly ForecastColumns columns = new(options.Quantiles, options.ScoreMean);
    private readonly BacktestView view = new();
    private readonly List<IRenderable> moreViews = [];
    private readonly BacktestReport? report = results.WantsReport ? new(options, limit) : null;

    /// <summary>Tests one of the models, and hands on each forecast.</summary>
    public delegate BacktestResult Replay(int model, Action<IssuedForecast> onIssued);

    /// <param name="turn">The series. This runs on its thread.</param>
    /// <param name="models">Those to test.</param>
    /// <param name="isMeter">False for a sum of other series, which a fleet's total must not count again.</param>
    /// <param name="replay">Does the testing.</param>
    public void Add(SeriesTurn turn, Model[] models, bool isMeter, Replay replay)
    {
        List<TestedModel> tested = [];
        List<Notice> told = [];
        bool isInTotal = report is not null && isMeter && run.Count >= FleetSummary.LeastSeries;
        BacktestTotal? total = isInTotal ? new(turn.Load, models[0].Name) : null;
        HashSet<Notice> seen = [];
        foreach ((int number, Model model) in models.Index())
        {
            var chances = new LimitScore();
            PeriodScore? periods = by is { } kind ? new(kind) : null;
            BacktestDetail? detail = report is null ? null : new(turn.Load, options);
            BacktestResult result = replay(number, issued =>
            {
                detail?.Add(issued);
                if (number == 0)
                    total?.Add(issued);
                if (limit is { } value)
                    chances.Add(issued, value);
                Keep(turn, issued, periods);
            });
            result = result.With(PeriodScoreWords.Notices(periods));
            Notice[] notices =
            [
                .. result.Notices.Where(seen.Add).Select(notice => models.Length > 1 ? Naming(model, notice) : notice),
            ];
            told.AddRange(notices);
            if (detail is not null)
                tested.Add(new(result, detail) { Limit = chances, Periods = periods });
            turn.InTurn(() => Deliver(result, notices, chances, periods));
        }
        if (report is not null)
            turn.InTurn(() => report.Add(turn.Load, tested, [.. run.Notices.Union(told)], total));
    }

    public void Complete() =>
        results.Complete(
            run.Failures,
            () => view.Draw(options.Horizon, results.Screen!.Width, moreViews),
            () => report!.Build()
        );

    private static Notice Naming(Model model, Notice notice) =>
        notice.Kind is NoticeKind.Fallback or NoticeKind.Training
            ? notice with
            {
                Message = $"{model.Name}: {notice.Message}",
            }
            : notice;

    private void Keep(SeriesTurn turn, IssuedForecast issued, PeriodScore? score)
    {
        if (score is null)
        {
            if (results.File is { } intervals)
                turn.InTurn(() => BacktestRows.WriteForecast(intervals, issued, columns));
            return;
        }
        TestedPeriod[] periods = [.. TestedPeriod.Of(issued, score.Kind)];
        Array.ForEach(periods, score.Add);
        if (results.File is { } file)
            turn.InTurn(() => BacktestRows.WritePeriods(file, issued, periods, new PeriodRows(columns.Levels, limit)));
    }

    private void Deliver(BacktestResult result, Notice[] notices, LimitScore chances, PeriodScore? periods)
    {
        run.Tell(result.Series, notices);
        (string, double)[] byPeriod = periods is null ? [] : [.. PeriodScoreWords.Columns(periods)];
        if (results.Pipe is { } pipe)
        {
            (string, double)[] ofLimit = limit is null ? [] : [("limit_days", chances.Days), ("brier", chances.Brier)];
            BacktestRows.WriteScores(pipe, result, [.. ofLimit, .. byPeriod]);
        }
        if (results.Json is { } json)
        {
            JsonObject? ofLimit = limit is null ? null : ResultJson.Describe(chances, limit.Value);
            JsonObject described = ResultJson.Describe(result, options, ofLimit, run.Notices);
            described["scores"]!.AsObject().With(byPeriod);
            json.Add(described);
            return;
        }
        if (results.Screen is not null)
            view.Add(result);
        if (results.Screen is not null && periods is not null && run.Count <= BacktestView.MostTables)
            moreViews.Add(BacktestView.Periods(result, periods));
        if (limit is not { } value)
            return;
        if (results.Screen is not null && run.Count == 1)
        {
            moreViews.Add(BacktestView.Limit(result, chances, value));
            return;
        }
        string scored = $"{result.Model}: {LimitWords.Sentence(chances, value, result.Unit)}";
        run.Tell(
            result.Series,
            [new(NoticeKind.Assumed, "limit_scored", scored, [("limit", value), ("brier", chances.Brier)])]
        );
    }
}
