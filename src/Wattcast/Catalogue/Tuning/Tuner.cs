using System.Diagnostics;
using NodaTime;
using Wattcast.Evaluation;
using Wattcast.Models;
using Wattcast.Series;

namespace Wattcast.Catalogue.Tuning;

/// <summary>One backtest of one candidate with one seed. It has a finite score or a failure.</summary>
internal sealed record Trial(double Score, double Seconds, string? Failure);

/// <summary>The trials on one series, as [candidate][seed].</summary>
internal sealed record SeriesTrials(
    string Series,
    LoadUnit Unit,
    LocalDate From,
    LocalDate To,
    Trial[][] Trials,
    IReadOnlyList<Notice> Notices
);

/// <summary>How a candidate did over all series.</summary>
/// <param name="Model">Its name and options.</param>
/// <param name="BySeed">For each seed, the mean score over the series; empty if it failed.</param>
/// <param name="Seconds">The mean time of one backtest.</param>
/// <param name="Failure">Why it has no score.</param>
internal sealed record CandidateResult(ModelSpec Model, double[] BySeed, double Seconds, string? Failure)
{
    public double Mean => BySeed.Length == 0 ? double.NaN : BySeed.Average();

    /// <summary>The sample standard deviation over seeds; NaN with one.</summary>
    public double Spread => MathNet.Numerics.Statistics.Statistics.StandardDeviation(BySeed);
}

/// <summary>
/// Scores candidates on validation backtests. All get the same days and the same seeds: the given one and those that
/// follow it.
/// </summary>
internal sealed record Tuner(IReadOnlyList<ModelSpec> Candidates, TuningScore Score, int Repeats = 1)
{
    public const int MostRepeats = 100;

    /// <exception cref="WattcastException">
    /// The series is too short to validate on, or every candidate failed on it.
    /// </exception>
    public SeriesTrials Run(LoadSeries load, BacktestOptions options, CancellationToken cancellation)
    {
        Model[] models =
        [
            .. Candidates.Select(spec =>
                ModelCatalogue.Create(spec.ToString(), Score.NeedsQuantiles || options.ScoreMean)
            ),
        ];
        var span = ValidationSpan.For(load, options);
        var whole = new TrainingTask(options.Horizon, steps: 0, options.Fit, cancellation);
        Trial[][] trials =
        [
            .. whole
                .InParallel(models.Length * Repeats, (index, part) =>
                    Try(
                        models[index / Repeats],
                        span.Load,
                        part,
                        options with
                        {
                            TestFrom = span.From,
                            TestTo = span.To,
                            Fit = options.Fit with
                            {
                                Seed = (options.Fit.Seed + index % Repeats) & int.MaxValue,
                                Threads = part.Threads,
                                Progress = new ProgressRelay(part.Progress.Report),
                            },
                        }
                    )
                )
                .Chunk(Repeats),
        ];
        if (trials.All(seeds => FailureOf(seeds) is not null))
            throw new WattcastException(
                $"Every candidate failed on \"{load.Name}\". The first was {Candidates[0]}: {FailureOf(trials[0])}"
            );
        return new(load.Name, load.Unit, span.From, span.To, trials, [span.Notice, .. whole.Log.Notices]);
    }

    /// <summary>
    /// Best first; ties keep their order. One that failed on any series or seed comes last, since its mean would not
    /// compare.
    /// </summary>
    public CandidateResult[] Rank(IReadOnlyList<SeriesTrials> series) =>
        [
            .. Candidates
                .Select(
                    (model, candidate) =>
                    {
                        Trial[] all = [.. series.SelectMany(one => one.Trials[candidate])];
                        string? failure = FailureOf(all);
                        double[] bySeed =
                        [
                            .. Enumerable
                                .Range(0, failure is null ? Repeats : 0)
                                .Select(seed => series.Average(one => one.Trials[candidate][seed].Score)),
                        ];
                        return new CandidateResult(model, bySeed, all.Average(trial => trial.Seconds), failure);
                    }
                )
                .OrderBy(result => result.Failure is null ? result.Mean : double.PositiveInfinity),
        ];

    private static string? FailureOf(Trial[] trials) => Array.Find(trials, trial => trial.Failure is not null)?.Failure;

    private Trial Try(Model model, LoadSeries load, TrainingTask part, BacktestOptions options)
    {
        var clock = Stopwatch.StartNew();
        try
        {
            BacktestResult result = Backtest.Run(model, load, options, part.Cancellation);
            foreach (Notice notice in result.Notices.Where(notice => notice.Kind != NoticeKind.Training))
                part.Log.Add(notice);
            double score = Score.Of(result.Scores);
            return new(
                score,
                clock.Elapsed.TotalSeconds,
                double.IsFinite(score)
                    ? null
                    : $"\"{load.Name}\" has no {Score.Name} on these days, as when the load is zero. Try --score mae."
            );
        }
        catch (WattcastException failure)
        {
            return new(double.NaN, clock.Elapsed.TotalSeconds, failure.Message);
        }
        finally
        {
            part.Progress.Report(1);
        }
    }
}
