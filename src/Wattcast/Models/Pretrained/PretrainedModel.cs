using Wattcast.Models.Pretrained.Inputs;
using Wattcast.Numerics;
using Wattcast.Series;

namespace Wattcast.Models.Pretrained;

/// <summary>The shipped network, as it is or tuned on the series.</summary>
internal sealed class PretrainedModel : Model
{
    public const string CatalogueName = "pretrained";

    // Weights that were tuned before a holdout have learned the site, and need only this share more to catch up.
    private const double ResumedShare = 0.5;

    public override string Name =>
        Tuning switch
        {
            null => CatalogueName,
            { Stream: 0 } => "tuned",
            _ => FormattableString.Invariant($"tuned-{Tuning.Stream + 1}"),
        };

    /// <summary>Null to use the weights as they are.</summary>
    public FineTuning? Tuning { get; init; }

    public BaseWeights Weights { get; init; } = BaseWeights.Shipped;

    internal override Abilities Abilities =>
        Abilities.GivesQuantiles
        | Abilities.ReadsOwnErrors
        | Abilities.ReadsRecentWeather
        | (Tuning is null ? Abilities.NeedsNoTraining : Abilities.None);

    internal override Model Interim => new PretrainedModel { Weights = Weights };

    internal override bool Uses(KnownInput input) => ClockMap.Reads(input);

    internal override Model? PooledFor(int seriesCount) => seriesCount > MostUnpooled ? this : null;

    internal override Predictor TrainPooled(
        IReadOnlyList<History> fleet,
        Func<History, History> beforeHoldout,
        TrainingTask task
    ) =>
        Tuning is null
            ? new PretrainedPredictor(Weights, task.Steps)
            : new PretrainedPredictor(Tuning.Tune(Weights.Network, [.. fleet.Select(beforeHoldout)], task), task.Steps);

    internal override Predictor Resume(Predictor earlier, History history, TrainingTask task)
    {
        if (Tuning is null)
            return earlier;
        FineTuning briefer = Tuning with { Updates = (int)(ResumedShare * Tuning.Updates) };
        TrainingTask afresh = task with { Seed = SeededRandom.Derive(task.Seed, 1) };
        return new PretrainedPredictor(
            briefer.Tune(((PretrainedPredictor)earlier).Network, [history], afresh),
            task.Steps
        );
    }

    protected internal override Predictor Train(History history, TrainingTask task) =>
        TrainPooled([history], whole => whole, task);
}
