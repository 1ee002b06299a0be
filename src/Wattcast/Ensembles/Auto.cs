using Wattcast.Models;
using Wattcast.Models.Pretrained;
using Wattcast.Series;

namespace Wattcast.Ensembles;

/// <summary>
/// The default model: the pretrained network, tuned and blended with models of the site's own as far as the history
/// supports, with calibrated quantiles.
/// </summary>
public sealed class Auto : Model
{
    /// <inheritdoc/>
    public override string Name =>
        Effort == Effort.Normal ? "auto" : $"auto:effort={Effort.ToString().ToLowerInvariant()}";

    /// <summary>How hard it works.</summary>
    public Effort Effort { get; init; }

    internal override Abilities Abilities => Abilities.ReadsRecentWeather | Abilities.YieldsToSeasons;

    internal override Model Interim => new PretrainedModel();

    internal override bool Uses(KnownInput input) => true;

    internal override Model? PooledFor(int seriesCount) => AutoMembers.ForFleet(Effort).PooledFor(seriesCount);

    internal override Model SettledFor(History history, TrainingTask task)
    {
        Member[] members = AutoMembers.For(Effort, history, task);
        return members is [Member only] ? only.Model : new Blend(members);
    }

    // A library user fits this class directly, and gets what the catalogue would have added.
    internal override FittedModel Fit(
        History history,
        Horizon horizon,
        FitOptions options,
        CancellationToken cancellation
    ) => new Operational(Name, this, quantiles: true).Fit(history, horizon, options, cancellation);

    /// <inheritdoc/>
    protected internal override Predictor Train(History history, TrainingTask task) =>
        SettledFor(history, task).Train(history, task);
}
