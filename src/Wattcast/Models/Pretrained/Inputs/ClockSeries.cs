using Wattcast.Series;

namespace Wattcast.Models.Pretrained.Inputs;

/// <summary>
/// A site on the local clock, in whole days of equal slots. A position is day x slots + slot, so the same time of day
/// is always a whole number of days away. NaN is missing.
/// </summary>
/// <param name="Slots">In a day.</param>
/// <param name="FirstDay">Counted as in <see cref="ClockTime.Day"/>.</param>
/// <param name="Types">One for each day.</param>
/// <param name="Load">One for each position.</param>
internal sealed record ClockSeries(int Slots, int FirstDay, DayType[] Types, float[] Load)
{
    /// <summary>In any unit, like the other inputs.</summary>
    public float[]? Temperature { get; init; }

    public float[]? Irradiance { get; init; }

    /// <summary>One more known input, such as the wind.</summary>
    public float[]? Other { get; init; }

    public int Days => Types.Length;

    /// <summary>Positions in so many hours, and at least one.</summary>
    public int SlotsIn(double hours) => Math.Max(1, (int)Math.Round(hours * Slots / 24));

    /// <summary>The position after the last reading before <paramref name="end"/>; zero if there is none.</summary>
    public int KnownUntil(int end)
    {
        while (end > 0 && float.IsNaN(Load[end - 1]))
            end--;
        return end;
    }
}
