using Wattcast.Models;
using Wattcast.Preparation;
using Wattcast.Series;

namespace Wattcast.Ensembles;

/// <summary>
/// Gives a model's online parts a past to learn from. It trains on the earlier readings and forecasts its way through the later ones,
/// then trains on everything and keeps what those out-of-sample errors taught.
/// </summary>
internal sealed class Rehearsed(Model model) : Model
{
    private const double HeldOutShare = 0.3;
    private const int MostHeldOutDays = 240;

    public override string Name => model.Name;

    internal override bool Uses(KnownInput input) => model.Uses(input);

    protected internal override Predictor Train(History history, TrainingTask task)
    {
        int days = (int)
            Math.Min(
                Math.Ceiling(HeldOutShare * history.Days),
                Math.Max(MostHeldOutDays, 2 * task.Steps * history.Step.TotalDays)
            );
        int split = history.Grid.AddDays(history.Count, -days);
        if (history.Earlier(split).Readings.Length < history.Grid.StepsPerDay)
            return model.Train(history, task);
        Predictor early;
        try
        {
            early = model.Train(history.Earlier(split), task.Part(0.35) with { Log = new() });
        }
        catch (ShortHistoryException)
        {
            return model.Train(history, task.Part(0.65));
        }
        // The replay cannot be split, so it runs beside the final training, which takes whatever threads are free.
        Predictor[] both = task.Part(0.65)
            .InParallel(2, (part, own) =>
                part == 0
                    ? Replay(early, history, split, own)
                    : model.Train(history, own with { Threads = task.Threads })
            );
        return both[1].Inherit(both[0]);
    }

    private static Predictor Replay(Predictor predictor, History history, int split, TrainingTask task)
    {
        for (int known = split; known < history.Count; )
        {
            task.Cancellation.ThrowIfCancellationRequested();
            known = Math.Min(history.Count, known + 7 * history.Grid.StepsPerDay);
            predictor = predictor.Update(history.Earlier(known));
            task.Progress.Report((double)(known - split) / (history.Count - split));
        }
        return predictor;
    }
}
