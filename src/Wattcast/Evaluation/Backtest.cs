using NodaTime;
using Wattcast.Models;
using Wattcast.Models.Baselines;
using Wattcast.Preparation;
using Wattcast.Series;

namespace Wattcast.Evaluation;

/// <summary>Replays the past: issues forecasts as they would have been issued then, and scores them against the readings.</summary>
public static class Backtest
{
    private const double FittingShare = 0.7;

    /// <summary>Tests one model on one series. Memory does not grow with the number of forecasts.</summary>
    /// <param name="model">It is fitted on what was known at the first forecast.</param>
    /// <param name="load">The readings before the test and during it.</param>
    /// <param name="options">By default, 48 hours ahead from each midnight of the last part of the data.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="WattcastException">The options are impossible, or the series is too short for them.</exception>
    public static BacktestResult Run(
        Model model,
        LoadSeries load,
        BacktestOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Run(model, load, options ?? new BacktestOptions(), _ => { }, cancellationToken);

    /// <summary>The same, handing each forecast to <paramref name="onIssued"/> in order of time.</summary>
    internal static BacktestResult Run(
        Model model,
        LoadSeries load,
        BacktestOptions options,
        Action<IssuedForecast> onIssued,
        CancellationToken cancellation
    )
    {
        options.Validate();
        var schedule = new Schedule(load, options);
        var plan = WithFits(schedule.Origins(), load.Grid, options.Refit);
        int origins = plan.Count(),
            fits = plan.Count(step => step.Fits),
            delay = options.Fit.DelaySteps(load.Grid),
            issuedSoFar = 0;
        var progress = new WorkShare(options.Fit.Progress);
        WorkShare replaying = progress.Part(1 - FittingShare);
        var scorer = new Scorer(options.Quantiles, options.ScoreMean);
        FittedModel? fitted = null,
            reference = null;
        NoticeDigest? notices = null;

        foreach ((int origin, bool refit) in plan)
        {
            cancellation.ThrowIfCancellationRequested();
            var history = new History(load, origin - delay, delay);
            if (fitted is null || refit)
                fitted = Fit(model, history, new ProgressRelay(progress.Part(FittingShare / fits).Report));
            if (fitted.SeenUntil > load.Grid[history.Count])
            {
                throw new WattcastException(
                    $"{model.Name} has seen readings up to {TimeText.Short(fitted.SeenUntil.InZone(load.Zone))}, "
                        + "so a test that starts before then would flatter it. Give a later --test-from."
                );
            }
            fitted = fitted.Update(history);
            reference = (reference ?? Fit(SeasonalNaive.LastWeek, history, null)).Update(history);

            var issued = new IssuedForecast(
                model.Name,
                fitted.Forecast(history, options.Horizon, usedUntil: load.Count),
                load
            );
            scorer.Add(issued, reference.Forecast(history, options.Horizon));
            notices ??= new([
                .. AboutReadings(load),
                .. schedule.Notices,
                .. ObservedWeather(model, load),
                .. issued.Forecast.Notices,
            ]);
            notices.Add(issued.Forecast.Notices);
            onIssued(issued);
            replaying.Report((double)++issuedSoFar / origins);
        }

        Scores scores = scorer.ToScores();
        if (notices is null || scores.Points == 0)
        {
            throw new WattcastException(
                FormattableString.Invariant(
                    $"\"{load.Name}\" has no readings to score from {schedule.From:R} to {schedule.To:R}. Choose other days with --test-from and --test-to."
                )
            );
        }
        return new BacktestResult(
            model.Name,
            load,
            schedule,
            origins,
            scores,
            [.. notices.Notices, .. ZerosLeftOut(scores)]
        )
        {
            LossCurves = fitted!.LossCurves,
        };

        FittedModel Fit(Model recipe, History history, IProgress<double>? share) =>
            recipe.Fit(
                history,
                options.Horizon,
                options.Fit with
                {
                    Progress = share,
                    ForThisSeriesOnly = true,
                },
                cancellation
            );
    }

    private static IEnumerable<(int Origin, bool Fits)> WithFits(
        IEnumerable<int> origins,
        TimeGrid grid,
        Duration? refit
    )
    {
        // Whole days are counted on the local clock, or a day of 23 hours would put a fit off by a day.
        long SecondsBetween(int earlier, int later) =>
            refit is { NanosecondOfDay: 0 }
                ? grid.LocalSeconds(later) - grid.LocalSeconds(earlier)
                : (long)(grid[later] - grid[earlier]).TotalSeconds;

        int? lastFit = null;
        foreach (int origin in origins)
        {
            bool fits = lastFit is null || SecondsBetween(lastFit.Value, origin) >= refit?.TotalSeconds;
            lastFit = fits ? origin : lastFit;
            yield return (origin, fits);
        }
    }

    // Faults are looked for in the days of the test too, since they spoil its scores. No model sees this view.
    private static Notice[] AboutReadings(LoadSeries load) =>
        [.. load.Notices, .. CleanHistory.Whole(new History(load, load.Count)).Notices];

    private static Notice[] ObservedWeather(Model model, LoadSeries load)
    {
        return
        [
            .. from input in load.Inputs
            where input.IsWeather && model.Uses(input)
            group input.Name by (input.IsIssued, input.IsObserved) into kind
            let names = string.Join(", ", kind)
            select new Notice(
                NoticeKind.Input,
                kind.Key switch
                {
                    { IsIssued: true } =>
                        $"At each origin the test sees only the weather forecasts that had been issued by then ({names}).",
                    { IsObserved: true } =>
                        $"The test uses observed weather ({names}), and not the forecasts of the time, so real errors will be larger.",
                    _ =>
                        $"The test uses the weather in the data ({names}). If that was observed, and not forecast at the time, real errors will be larger.",
                }
            ),
        ];
    }

    private static Notice[] ZerosLeftOut(Scores scores) =>
        scores.ZeroLoads == 0
            ? []
            :
            [
                new(
                    NoticeKind.Assumed,
                    FormattableString.Invariant(
                        $"MAPE leaves out {scores.ZeroLoads:N0} of {scores.Points:N0} points, where the load was zero. WAPE counts them all."
                    )
                ),
            ];
}
