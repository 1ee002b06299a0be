using Wattcast.Models;
using Wattcast.Series;

namespace Wattcast.Fleets;

/// <summary>A model that was trained across a fleet. Fitting it to a series takes no training.</summary>
/// <param name="fitted">What was learned.</param>
/// <param name="fallback">For a series that is too short for it, or has another step.</param>
/// <param name="notices">About the whole fleet, to be said once.</param>
internal sealed class SharedModel(FittedModel fitted, Model fallback, IReadOnlyList<Notice> notices) : Model
{
    public override string Name => fitted.Name;

    public FittedModel Fitted => fitted;

    public IReadOnlyList<Notice> Notices => notices;

    internal override bool Uses(KnownInput input) => fitted.Inputs.Contains(input.Name);

    internal override FittedModel Fit(
        History history,
        Horizon horizon,
        FitOptions options,
        CancellationToken cancellation
    ) =>
        history.Step == fitted.Step && history.Count >= fitted.Needs.LookBack
            ? fitted.Reused(history, horizon, options.IssueFor(history))
            : base.Fit(history, horizon, options, cancellation);

    protected internal override Predictor Train(History history, TrainingTask task)
    {
        task.Log.Add(
            new Notice(
                NoticeKind.Fallback,
                "too_short_to_share",
                $"The fleet's model needs {TimeText.AtLeast(fitted.HistoryNeeded)} of readings "
                    + $"{TimeText.Length(fitted.Step)} apart, "
                    + "so the pretrained network stands in.",
                [("step", fitted.Step)]
            )
        );
        return fallback.Train(history, task);
    }
}
