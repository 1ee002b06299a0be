using Wattcast.Archives;
using Wattcast.Series;

namespace Wattcast.Preparation.Features;

/// <summary>Which features describe each interval of a horizon. Ridge, trees and dense networks share them.</summary>
/// <param name="Steps">Intervals in a prediction.</param>
/// <param name="HasSeasons">Whether training saw every season.</param>
/// <param name="Inputs">The known inputs other than holidays.</param>
internal sealed record FeatureSet(int Steps, bool HasSeasons, IReadOnlyList<InputScale> Inputs)
{
    /// <summary>Whether rows say how many days of history they come from, and some have only a few. A model for new meters needs that.</summary>
    public bool HasAge { get; init; }

    public static FeatureSet For(History history, int steps) =>
        new(
            steps,
            history.SpansSeasons,
            [.. history.Inputs.Where(input => !input.IsHoliday).Select(input => InputScale.Measure(input, history))]
        );

    /// <summary>A row for each interval that follows the history.</summary>
    public FeatureTable Ahead(History history) =>
        history.Derive(this, () =>
            new FeatureBuilder(this, CleanHistory.Recent(history)).Build([
                new OriginRows(history.Count, [.. Enumerable.Range(0, Steps)]),
            ])
        );

    /// <summary>Features look back four weeks, and can do with one.</summary>
    public static int Reach(TimeGrid grid) => 7 * grid.StepsPerDay;

    public static FeatureSet Load(State state) =>
        new(state.Steps(), state.Flag("seasons"), state.Parts("inputs", InputScale.Load))
        {
            HasAge = state.Flag("age"),
        };

    public State Save() =>
        new()
        {
            { "steps", Steps },
            { "seasons", HasSeasons },
            { "age", HasAge },
            { "inputs", Inputs.Select(input => input.Save()) },
        };

    public bool Equals(FeatureSet? other) =>
        other is not null
        && (Steps, HasSeasons, HasAge) == (other.Steps, other.HasSeasons, other.HasAge)
        && Inputs.SequenceEqual(other.Inputs);

    public override int GetHashCode() => HashCode.Combine(Steps, HasSeasons, Inputs.Count);
}
