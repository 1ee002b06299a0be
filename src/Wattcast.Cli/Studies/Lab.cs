using Wattcast.Cli.Batches;
using Wattcast.Evaluation;
using Wattcast.Models;
using Wattcast.Series;

namespace Wattcast.Cli.Studies;

/// <summary>
/// Runs trials the way that production runs a model: fit, update, forecast. Threads run across trials, so they change
/// no result.
/// </summary>
/// <param name="create">Makes a model from its spec.</param>
/// <param name="fit">The seed, the threads and the progress bar.</param>
/// <param name="cancellation">Stops the work.</param>
internal sealed class Lab(Func<string, Model> create, FitOptions fit, CancellationToken cancellation)
{
    private const double FittingShare = 0.6;

    // Origins whose cleaned histories are held at once.
    private const int Block = 256;

    private readonly WorkShare progress = new(fit.Progress);

    public int Seed => fit.Seed;

    /// <param name="load">The series.</param>
    /// <param name="trials">Results are in their order.</param>
    /// <param name="share">Of the progress bar.</param>
    public Predictions[] Run(LoadSeries load, IEnumerable<Trial> trials, double share)
    {
        Trial[] all = [.. trials];
        var histories = all.Select(trial => trial.FitUntil)
            .Distinct()
            .ToDictionary(count => count, count => new History(load, count));
        var fitted = new FittedModel[all.Length];
        SideBySide(all.Length, (index, stop) =>
        {
            Trial trial = all[index];
            fitted[index] = create(trial.Entrant.Spec)
                .Fit(
                    histories[trial.FitUntil],
                    Horizon.Hours(trial.Points.Hours),
                    fit with
                    {
                        Seed = unchecked(fit.Seed + trial.Repeat),
                        Threads = 1,
                        Targets = trial.Targets,
                        ForThisSeriesOnly = true,
                        Progress = new ProgressRelay(progress.Part(FittingShare * share / all.Length).Report),
                    },
                    stop
                );
        });
        return Replay([.. all.Zip(fitted, (trial, model) => Blank(trial, model, load))], (1 - FittingShare) * share);
    }

    /// <summary>Asks models that are already fitted for other forecasts.</summary>
    public Predictions[] Again(IEnumerable<Predictions> earlier, TestPoints points, double share) =>
        Replay([.. earlier.Select(one => Blank(one.Trial with { Points = points }, one.Fitted, one.Load))], share);

    private static Predictions Blank(Trial trial, FittedModel fitted, LoadSeries load) =>
        new(trial, fitted, load, new double[trial.Points.Count]);

    private Predictions[] Replay(Predictions[] results, double share)
    {
        foreach (Predictions[] group in results.GroupBy(result => result.Points).Select(group => group.ToArray()))
        {
            (TestPoints points, LoadSeries load) = (group[0].Points, group[0].Load);
            WorkShare part = progress.Part(share * group.Length / results.Length);
            Horizon horizon = Horizon.Hours(points.Hours);
            FittedModel[] models = [.. group.Select(result => result.Fitted)];
            for (int first = 0; first < points.Origins.Length; first += Block)
            {
                History[] histories =
                [
                    .. points.Origins.Skip(first).Take(Block).Select(origin => new History(load, origin)),
                ];
                SideBySide(group.Length, (index, stop) =>
                {
                    for (int at = 0; at < histories.Length; at++)
                    {
                        stop.ThrowIfCancellationRequested();
                        // On shuffled or blocked folds an origin can lie among the hours that the model was fitted on:
                        // nothing is new then.
                        if (histories[at].Count > group[index].Trial.FitUntil)
                            models[index] = models[index].Update(histories[at]);
                        models[index]
                            .Forecast(histories[at], horizon)
                            .Values[points.SkippedLeads..]
                            .CopyTo(group[index].Values.AsSpan((first + at) * points.Leads));
                    }
                });
                part.Report((double)(first + histories.Length) / points.Origins.Length);
            }
        }
        return results;
    }

    private void SideBySide(int jobs, Action<int, CancellationToken> job) =>
        InOrder.Run<int>(jobs, fit.Threads, (index, _, stop) => job(index, stop), _ => { }, cancellation);
}
