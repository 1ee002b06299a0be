namespace Wattcast.Preparation.Windows;

/// <summary>
/// Which intervals of a history a window model may take as targets, for tests on shuffled or blocked folds. The others
/// still feed its windows and its scale. Models that read no windows ignore this, and a model fitted with it is never
/// saved.
/// </summary>
/// <param name="Trains">Whether an interval may be trained on.</param>
internal sealed record TargetMarks(Func<int, bool> Trains)
{
    /// <summary>Whether an interval validates. If null, the latest training windows do.</summary>
    public Func<int, bool>? Validates { get; init; }

    /// <summary>
    /// Leads before the first that the model outputs. A prediction repeats the first output for them.
    /// </summary>
    public int SkippedLeads { get; init; }
}
