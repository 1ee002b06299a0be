using Wattcast.Archives;

namespace Wattcast.Preparation.Features;

/// <summary>Adds a block's columns to the row of one origin and target.</summary>
internal delegate void BlockWriter(OriginFeatures origin, in TargetTime target, ref RowWriter row);

/// <summary>
/// Named columns of a feature row. A model stores the name and version of each block that it was trained on, so a
/// released version never changes. New columns go in a new block or a new version, listed in <see cref="Known"/>
/// and chosen in <see cref="FeatureSet.For"/>.
/// </summary>
internal sealed record FeatureBlock(string Name, int Version, BlockWriter Write)
{
    /// <summary>Lagged load, the profile of like days, and how unusual the latest readings were.</summary>
    public static FeatureBlock Load1 { get; } = new("load", 1, LoadFeatures.Write);

    /// <summary>The time of day, the weekday, and the types of the target's day and the lagged ones.</summary>
    public static FeatureBlock Calendar1 { get; } = new("calendar", 1, CalendarFeatures.WriteWeek);

    /// <summary>The time of year and the sun, for a history that has seen every season.</summary>
    public static FeatureBlock Season1 { get; } = new("season", 1, CalendarFeatures.WriteSeason);

    /// <summary>Each known input: now, smoothed, and on the lagged days.</summary>
    public static FeatureBlock Inputs1 { get; } = new("inputs", 1, InputFeatures.WriteAll);

    /// <summary>How many days of history the row comes from, for a model that serves new meters.</summary>
    public static FeatureBlock Age1 { get; } = new("age", 1, LoadFeatures.WriteAge);

    /// <summary>Every version that a model file may name. None is ever dropped.</summary>
    public static IReadOnlyList<FeatureBlock> Known { get; } = [Load1, Calendar1, Season1, Inputs1, Age1];

    public static FeatureBlock Load(State state)
    {
        string name = state.Text("name");
        int version = state.Whole("version", 1, int.MaxValue);
        return Known.FirstOrDefault(block => block.Name == name && block.Version == version)
            ?? throw new InvalidDataException($"it reads features that this version lacks, \"{name}\" {version}");
    }

    public State Save() => new() { { "name", Name }, { "version", Version } };
}
