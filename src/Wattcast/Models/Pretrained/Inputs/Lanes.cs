using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Wattcast.Models.Pretrained.Inputs;

/// <summary>Arithmetic in place on a row of analogs, whose length is a multiple of 16.</summary>
internal static class Lanes
{
    // Distances level off here, so that one wild analog cannot dominate a score.
    private const float FarthestDistance = 6;

    public static Span<Vector<float>> Of(Span<float> row) => MemoryMarshal.Cast<float, Vector<float>>(row);

    /// <summary>Measures from an origin in a unit, within a limit. A missing value counts as the origin's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Measure(Span<float> row, float origin, float perUnit, float limit)
    {
        var highest = new Vector<float>(limit);
        foreach (ref Vector<float> lane in Of(row))
        {
            Vector<float> measured = (lane - new Vector<float>(origin)) * perUnit;
            Vector<float> known = Vector.ConditionalSelect(Vector.IsNaN(measured), Vector<float>.Zero, measured);
            lane = Vector.ClampNative(known, -highest, highest);
        }
    }

    /// <summary>The size of each difference, levelling off far out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Distances(Span<float> differences, Span<float> distances)
    {
        Span<Vector<float>> from = Of(differences);
        Span<Vector<float>> to = Of(distances);
        for (int at = 0; at < to.Length; at++)
        {
            Vector<float> size = Vector.Abs(from[at]);
            to[at] = size / (Vector<float>.One + size * (1 / FarthestDistance));
        }
    }

    /// <summary>Takes the other row's value where the flag is one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Choose(Span<float> row, Span<float> others, Span<float> flags)
    {
        Span<Vector<float>> own = Of(row);
        Span<Vector<float>> other = Of(others);
        Span<Vector<float>> flag = Of(flags);
        for (int at = 0; at < own.Length; at++)
            own[at] = Vector.ConditionalSelect(Vector.Equals(flag[at], Vector<float>.One), other[at], own[at]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Subtract(Span<float> row, Span<float> others)
    {
        Span<Vector<float>> own = Of(row);
        Span<Vector<float>> other = Of(others);
        for (int at = 0; at < own.Length; at++)
            own[at] -= other[at];
    }
}
