using Wattcast.Archives;
using Wattcast.Series;

namespace Wattcast.Preparation.Features;

/// <summary>Which features describe each interval of a horizon. Ridge, trees and dense networks share them.</summary>
/// <param name="Steps">Intervals in a prediction.</param>
/// <param name="Blocks">In the order of their columns.</param>
/// <param name="Inputs">The known inputs other than holidays.</param>
internal sealed record FeatureSet(int Steps, IReadOnlyList<FeatureBlock> Blocks, IReadOnlyList<InputScale> Inputs)
{
    /// <summary>Whether training saw every season.</summary>
    public bool HasSeasons => Blocks.Any(block => block.Name == FeatureBlock.Season1.Name);

    /// <summary>Whether rows say how many days of history they come from, so that some may have only a few.</summary>
    public bool HasAge => Blocks.Any(block => block.Name == FeatureBlock.Age1.Name);

    /// <summary>The blocks that a new model is trained on.</summary>
    public static FeatureSet For(History history, int steps, bool hasAge = false)
    {
        List<FeatureBlock> blocks = [FeatureBlock.Load1, FeatureBlock.Calendar1];
        if (history.SpansSeasons)
            blocks.Add(FeatureBlock.Season1);
        blocks.Add(FeatureBlock.Inputs1);
        if (hasAge)
            blocks.Add(FeatureBlock.Age1);
        IEnumerable<KnownInput> inputs = history.DenseInputs.Where(input => !input.IsHoliday);
        return new(steps, blocks, [.. inputs.Select(input => InputScale.Measure(input, history))]);
    }

    /// <summary>Features look back four weeks, and can do with one.</summary>
    public static int LookBack(TimeGrid grid) => 7 * grid.StepsPerDay;

    public static FeatureSet Load(State state) =>
        new(
            state.Steps(),
            state.Has("blocks") ? state.Parts("blocks", FeatureBlock.Load) : BlocksOfFormat1(state),
            state.Parts("inputs", InputScale.Load)
        );

    /// <summary>A row for each interval that follows the history.</summary>
    public FeatureTable Ahead(History history) =>
        history.Derive(this, () => Build(CleanHistory.Recent(history), [OriginLeads.All(history.Count, Steps)]));

    /// <summary>Rows for origins inside, or at the end of, a cleaned history.</summary>
    public FeatureTable Build(CleanHistory clean, IReadOnlyList<OriginLeads> origins) =>
        new FeatureBuilder(this, clean).Build(origins);

    public State Save() =>
        new()
        {
            { "steps", Steps },
            { "blocks", Blocks.Select(block => block.Save()) },
            { "inputs", Inputs.Select(input => input.Save()) },
        };

    public bool Equals(FeatureSet? other) =>
        other is not null
        && Steps == other.Steps
        && Blocks.SequenceEqual(other.Blocks)
        && Inputs.SequenceEqual(other.Inputs);

    public override int GetHashCode() => HashCode.Combine(Steps, Blocks.Count, Inputs.Count);

    // Format 1 named no blocks. Its two flags stand for these, whatever new models use.
    private static FeatureBlock[] BlocksOfFormat1(State state)
    {
        FeatureBlock[] season = state.Flag("seasons") ? [FeatureBlock.Season1] : [];
        FeatureBlock[] age = state.Flag("age") ? [FeatureBlock.Age1] : [];
        return [FeatureBlock.Load1, FeatureBlock.Calendar1, .. season, FeatureBlock.Inputs1, .. age];
    }
}
