using System.Runtime.CompilerServices;

namespace Wattcast.Models.Pretrained.Inputs;

/// <summary>
/// Chooses the earlier days that a target may attend to, in blocks: the latest, and of the older ones those most like
/// it in season and weather. So years of history help, and cost no more than five months.
/// </summary>
internal static class AnalogDays
{
    public const int MostBlocks = 10;
    public const float DaysPerYear = 365.2425f;

    private const int BlockDays = SlotTable.BlockDays;
    private const int RecentBlocks = 4;

    // Each of these makes a block less like the target by one.
    private const float SeasonDays = 40;
    private const float AgeDays = 700;
    private const float TemperatureUnits = 2;

    // The block that holds the target's date in an earlier year has its holidays, whatever its weather was.
    private const float AnniversaryBonus = 1.5f;

    /// <summary>Gives the age in days of each block's first day, and returns how many blocks there are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Choose(in Target target, Span<int> ages)
    {
        int available = Math.Max(0, target.Day - target.LagDays) / BlockDays + 1;
        int count = Math.Min(available, MostBlocks);
        Span<float> distances = stackalloc float[MostBlocks];
        for (int block = 0; block < available; block++)
        {
            int age = target.LagDays + (block + 1) * BlockDays - 1;
            float distance = block < RecentBlocks || available == count ? float.MinValue : Distance(target, age);
            int place = block < count ? block : Farthest(distances);
            if (block < count || distance < distances[place])
            {
                ages[place] = age;
                distances[place] = distance;
            }
        }
        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Farthest(ReadOnlySpan<float> distances)
    {
        int farthest = RecentBlocks;
        for (int place = RecentBlocks + 1; place < distances.Length; place++)
            farthest = distances[place] > distances[farthest] ? place : farthest;
        return farthest;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float Distance(in Target target, int age)
    {
        float middle = age - (BlockDays - 1) / 2f;
        float season = Math.Abs(middle - DaysPerYear * MathF.Round(middle / DaysPerYear));
        float distance = season / SeasonDays + middle / AgeDays - (season <= BlockDays / 2 ? AnniversaryBonus : 0);
        if (target.Temperature is not { } effect || target.Site.SmoothTemperature is not { } temperature)
            return distance;

        // Three days speak for the block, and the nearest counts: it is there to show weather like the target's.
        ReadOnlySpan<float> days = temperature.UpTo(target.Position);
        float nearest = float.MaxValue;
        for (int day = target.Day - age + 2; day < target.Day - age + BlockDays; day += BlockDays / 3)
            nearest = float.MinNative(nearest, Math.Abs(days[Math.Max(0, day)] - days[^1]));
        return distance + nearest * effect.PerUnit / TemperatureUnits;
    }
}
