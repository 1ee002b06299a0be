using Wattcast.Ensembles.Adaptation;
using Wattcast.Models;
using Wattcast.Series;

namespace Wattcast.Ensembles;

/// <summary>
/// A weighted mean of models, plus a share of its recent errors. The weights depend on the lead, and follow the
/// members' recent errors.
/// </summary>
internal sealed class Blend(IReadOnlyList<Member> members) : Model
{
    public override string Name => string.Join("+", members.Select(member => member.Model.Name));

    /// <summary>Whether recent errors are added back. Only a measure of what that gains turns it off.</summary>
    public bool IsCorrected { get; init; } = true;

    internal override IReadOnlyList<Member> BlendMembers => members;

    internal override Abilities Abilities
    {
        get
        {
            Abilities abilities = IsCorrected ? Abilities.TakesCorrection : Abilities.None;
            if (members.All(member => member.Model.Has(Abilities.NeedsNoTraining)))
                abilities |= Abilities.NeedsNoTraining;
            if (members.Any(member => member.Model.Has(Abilities.GivesQuantiles)))
                abilities |= Abilities.GivesQuantiles;
            return abilities;
        }
    }

    internal override bool Uses(KnownInput input) => members.Any(member => member.Model.Uses(input));

    protected internal override Predictor Train(History history, TrainingTask task) =>
        AdaptedPredictor.Train(this, hasBands: false, history, task);
}
