namespace Wattcast.Models.Structural;

/// <summary>How a <see cref="StructuralFit"/> divides slow changes between the level and the seasons.</summary>
/// <param name="LevelDays">The level follows changes that last longer than this.</param>
/// <param name="FirstHarmonics">Of the year, before any level is known.</param>
/// <param name="Harmonics">Afterwards.</param>
/// <param name="MostDays">Older days are not learned from.</param>
internal sealed record Seasonality(double LevelDays, int FirstHarmonics, int Harmonics, int MostDays = 3660)
{
    /// <summary>For days ahead, where the last weeks tell the level.</summary>
    public static Seasonality Near { get; } = new(LevelDays: 20, FirstHarmonics: 0, Harmonics: 5);

    /// <summary>For months ahead, where whatever recurs each year must be in the seasons.</summary>
    public static Seasonality Far { get; } = new(LevelDays: 240, FirstHarmonics: 4, Harmonics: 6);

    /// <summary>For each season once, where there is no time to train.</summary>
    public static Seasonality LastYear { get; } = Near with { MostDays = 380 };

    /// <summary>For the present season alone, in milliseconds.</summary>
    public static Seasonality Recent { get; } = Near with { MostDays = 84 };
}
