using Wattcast.Models;
using Wattcast.Preparation;
using Wattcast.Series;

namespace Wattcast.Ensembles.Adaptation;

/// <summary>
/// Trains a model, and fills its <see cref="ErrorRecord"/> with errors on readings that it had not seen, in the way
/// that its <see cref="Abilities"/> allow.
/// </summary>
/// <param name="model">A bare model or a blend.</param>
/// <param name="hasBands">Whether to calibrate quantiles.</param>
internal sealed class Adapted(Model model, bool hasBands) : Model
{
    // The holdout's model must still have most of the history. Eight months of errors are enough for any band.
    private const double HoldoutShare = 0.3;
    private const int MostHoldoutDays = 240;

    // A model with quantiles of its own needs errors only to adjust them, and to weigh its members.
    private const int MostHoldoutDaysWithQuantiles = 120;

    // By then measured errors have their full share of the bands. Each day costs a prediction or more.
    private const int MostHindcastDays = BandPrior.LastDay;

    // Either span covers so many horizons if it can, so that the furthest leads are scored too.
    private const int LeastHorizons = 2;

    private const double HoldoutShareOfWork = 0.35;
    private const int DaysPerProgressReport = 7;

    public override string Name => model.Name;

    internal override bool Uses(KnownInput input) => model.Uses(input);

    protected internal override Predictor Train(History history, TrainingTask task)
    {
        if (model.Has(Abilities.PoolsSeries) && !model.Has(Abilities.NeedsNoTraining))
            return PooledPredictor.Train(model, hasBands, [history], task);
        bool readsErrors = hasBands || model.Has(Abilities.TakesCorrection) || model.BlendMembers.Count > 1;
        if (!readsErrors)
            return model.Train(history, task);
        return model.Has(Abilities.NeedsNoTraining) ? WithHindcast(history, task) : WithHoldout(history, task);
    }

    private static double SpanDays(int usualDays, History history, TrainingTask task) =>
        Math.Max(usualDays, LeastHorizons * task.Steps * history.Step.TotalDays);

    /// <summary>Forecasts its way from the interval <paramref name="start"/> to the end of the history.</summary>
    private static AdaptedPredictor Replay(AdaptedPredictor predictor, History history, int start, TrainingTask task)
    {
        for (int known = start; known < history.Count; )
        {
            task.Cancellation.ThrowIfCancellationRequested();
            known = Math.Min(history.Count, known + DaysPerProgressReport * history.Grid.StepsPerDay);
            predictor = predictor.Update(history.Earlier(known));
            task.Progress.Report((double)(known - start) / (history.Count - start));
        }
        return predictor;
    }

    private AdaptedPredictor WithHindcast(History history, TrainingTask task)
    {
        AdaptedPredictor predictor = AdaptedPredictor.Train(model, hasBands, history, task.Part(0));
        int days = (int)SpanDays(MostHindcastDays, history, task);
        int start = Math.Max(0, history.Grid.AddDays(history.Count, -days) - 1);
        return predictor.WithErrorsOf(Replay(predictor.ScoringFrom(history, start), history, start, task));
    }

    /// <summary>
    /// Trains on the earlier readings and forecasts the later ones, then trains on all and keeps those errors.
    /// Members that need no training go through the same days, so that all are weighed on equal terms.
    /// </summary>
    private AdaptedPredictor WithHoldout(History history, TrainingTask task)
    {
        AdaptedPredictor TrainOn(History known, TrainingTask part) =>
            AdaptedPredictor.Train(model, hasBands, known, part);

        int mostDays = model.Has(Abilities.GivesQuantiles) ? MostHoldoutDaysWithQuantiles : MostHoldoutDays;
        int days = (int)Math.Min(Math.Ceiling(HoldoutShare * history.Days), SpanDays(mostDays, history, task));
        int split = history.Grid.AddDays(history.Count, -days);
        if (split < history.Grid.StepsPerDay)
            return TrainOn(history, task);
        AdaptedPredictor early;
        try
        {
            early = TrainOn(history.Earlier(split), task.Part(HoldoutShareOfWork) with { Log = new() });
        }
        catch (ShortHistoryException)
        {
            return TrainOn(history, task.Part(1 - HoldoutShareOfWork));
        }

        // The replay cannot be split, so it runs beside the final training, which takes whatever threads are free.
        AdaptedPredictor ReplayOrTrain(int job, TrainingTask part) =>
            job == 0
                ? Replay(early, history, split, part)
                : early.Resume(model, history, part with { Threads = task.Threads });

        AdaptedPredictor[] both = task.Part(1 - HoldoutShareOfWork).InParallel(2, ReplayOrTrain);
        return both[1].WithErrorsOf(both[0]);
    }
}
