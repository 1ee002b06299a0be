using NodaTime;
using Wattcast.Models;
using Wattcast.Preparation;
using Wattcast.Series;
using static System.FormattableString;

namespace Wattcast.Evaluation;

/// <summary>
/// Replays the past: issues forecasts as they would have been issued then, and scores them against the readings.
/// </summary>
public static class Backtest
{
    // Of the progress bar.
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

    /// <summary>The same, handing each forecast on in order of time.</summary>
    /// <param name="model">It is fitted on what was known at the first forecast.</param>
    /// <param name="load">The readings before the test and during it.</param>
    /// <param name="options">When forecasts are issued.</param>
    /// <param name="onIssued">Takes each forecast.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <param name="modelAsOf">
    /// Gives what is fitted in the model's place, for one that learns from other series.
    /// </param>
    internal static BacktestResult Run(
        Model model,
        LoadSeries load,
        BacktestOptions options,
        Action<IssuedForecast> onIssued,
        CancellationToken cancellation,
        Func<History, FitOptions, Model>? modelAsOf = null
    )
    {
        options.Validate();
        var schedule = new Schedule(load, options);
        var plan = WithFits(schedule.Origins(), load.Grid, options.Refit);
        int origins = plan.Count();
        int fits = plan.Count(step => step.Fits);
        int delay = options.Fit.DelaySteps(load.Grid);
        int scoredEnd = Math.Min(load.Count, EndFrom(plan.LastOrDefault().Origin));
        var progress = new WorkShare(options.Fit.Progress);
        WorkShare replaying = progress.Part(1 - FittingShare);
        var scorer = new Scorer(options.Quantiles, options.ScoreMean);
        FittedModel? fitted = null;
        var reference = new SkillReference(options, cancellation);
        NoticeDigest? notices = null;

        foreach ((int number, (int origin, bool refit)) in plan.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            var history = new History(load, origin - delay, delay);
            if (fitted is null || refit)
                fitted = Fit(history);
            if (fitted.SeenUntil > load.Grid[history.Count])
            {
                throw new WattcastException(
                    $"{model.Name} has seen readings up to {TimeText.Short(fitted.SeenUntil.InZone(load.Zone))}, "
                        + "so a test that starts before then would flatter it. Give a later --test-from."
                );
            }
            fitted = fitted.Update(history);
            Forecast forecast = fitted.Forecast(history, options.Horizon, usedUntil: load.Count);
            var issued = new IssuedForecast(model.Name, forecast, load);
            scorer.Add(issued, reference.After(history));
            notices ??= new([
                .. AboutReadings(load),
                .. schedule.Notices,
                .. AboutWeather(model, load),
                .. forecast.Notices,
            ]);
            notices.Add(forecast.Notices);
            onIssued(issued);
            replaying.Report((number + 1.0) / origins);
        }

        Scores scores = scorer.ToScores();
        if (notices is null || scores.Points == 0)
        {
            throw new WattcastException(
                Invariant($"\"{load.Name}\" has no readings to score from {schedule.From:R} to {schedule.To:R}. ")
                    + "Choose other days with --test-from and --test-to."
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

        int EndFrom(int origin) => options.Horizon.Intervals(load.Grid, origin).End;

        // As in production, an input that ends during the test leaves the forecasts to a stand-in without it.
        FittedModel Fit(History history)
        {
            FitOptions fit = options.Fit.ServingUntil(load, Math.Max(scoredEnd, EndFrom(history.Origin)));
            fit = fit with { Progress = new ProgressRelay(progress.Part(FittingShare / fits).Report) };
            return (modelAsOf?.Invoke(history, fit) ?? model).Fit(history, options.Horizon, fit, cancellation);
        }
    }

    /// <summary>A test's result with other forecasts from the same origins, such as reconciled ones.</summary>
    internal static BacktestResult Rescore(
        BacktestResult result,
        LoadSeries load,
        BacktestOptions options,
        IEnumerable<Forecast> forecasts,
        Action<IssuedForecast> onIssued,
        CancellationToken cancellation
    )
    {
        int delay = options.Fit.DelaySteps(load.Grid);
        var scorer = new Scorer(options.Quantiles, options.ScoreMean);
        var reference = new SkillReference(options, cancellation);
        foreach (Forecast forecast in forecasts)
        {
            cancellation.ThrowIfCancellationRequested();
            var issued = new IssuedForecast(result.Model, forecast, load);
            scorer.Add(issued, reference.After(new History(load, forecast.OriginIndex - delay, delay)));
            onIssued(issued);
        }
        return result.With(scorer.ToScores());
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

    private static IEnumerable<Notice> AboutWeather(Model model, LoadSeries load) =>
        load
            .Inputs.Where(input => input.IsWeather && model.Uses(input))
            .GroupBy(input => (input.IsIssued, input.IsObserved), input => input.Name)
            .Select(kind => AboutWeather(kind.Key.IsIssued, kind.Key.IsObserved, string.Join(", ", kind)));

    private static Notice AboutWeather(bool isIssued, bool isObserved, string names)
    {
        Notice Told(string code, string message) => new(NoticeKind.Input, code, message, [("inputs", names)]);
        if (isIssued)
        {
            return Told(
                "test_weather_issued",
                $"At each origin the test sees only the weather forecasts that had been issued by then ({names})."
            );
        }
        return isObserved
            ? Told(
                "test_weather_observed",
                $"The test uses observed weather ({names}), and not the forecasts of the time, "
                    + "so real errors will be larger."
            )
            : Told(
                "test_weather_undated",
                $"The test uses the weather in the data ({names}). "
                    + "If that was observed, and not forecast at the time, real errors will be larger."
            );
    }

    private static Notice[] ZerosLeftOut(Scores scores)
    {
        if (scores.ZeroLoads == 0)
            return [];
        string message =
            Invariant($"MAPE leaves out {scores.ZeroLoads:N0} of {scores.Points:N0} points, ")
            + "where the load was zero. WAPE counts them all.";
        return
        [
            new(
                NoticeKind.Assumed,
                "mape_skips_zeros",
                message,
                [("count", scores.ZeroLoads), ("points", scores.Points)]
            ),
        ];
    }
}
