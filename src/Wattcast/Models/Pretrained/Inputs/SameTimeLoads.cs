using System.Runtime.CompilerServices;
using Wattcast.Series;

namespace Wattcast.Models.Pretrained.Inputs;

/// <summary>Plain estimates of a target from the loads at its time of day. The network's median may mix them.</summary>
internal static class SameTimeLoads
{
    public const int Candidates = 20;

    /// <summary>The features that follow the candidates.</summary>
    public const int Others = 18;

    private const int MostDays = 70;
    private const int MostLikeDays = 20;
    private const int FewLikeDays = 5;
    private const int MostWeeks = 5;
    private const int NeighbourDays = 10;

    // Beyond this many, more days of a kind make no difference to how far they are trusted.
    private const float EnoughDays = 4;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Write(in Target target, ref FeatureWriter features)
    {
        ReadOnlySpan<float> loads = target.Site.Load.Profile.Values.UpTo(target.Lag);
        DayType[] types = target.Site.Series.Types;
        var like = new Pool(stackalloc float[MostLikeDays]);
        var fewLike = new Pool(stackalloc float[FewLikeDays]);
        var weekday = new Pool(stackalloc float[MostWeeks]);
        var sameType = new Pool(stackalloc float[FewLikeDays]);
        var any = new Pool(stackalloc float[7]);
        for (int day = loads.Length - 1; day >= Math.Max(0, loads.Length - MostDays); day--)
        {
            if (float.IsNaN(loads[day]))
                continue;
            float load = target.Scaled(loads[day]);
            if (types[day] == target.Type)
                sameType.Add(load);
            if (types[day] == DayType.Closed)
                continue;
            any.Add(load);
            if (types[day] != DayType.Working != target.IsOff)
                continue;
            like.Add(load);
            fewLike.Add(load);
            if ((target.Day - day) % 7 == 0)
                weekday.Add(load);
        }
        Pool near = Neighbours(target, stackalloc float[3 * NeighbourDays]);

        Origin origin = target.Origin;
        features.Add(0f);
        features.Add(target.Scaled(0));
        features.Add(target.Scaled(target.Site.FilledLoad[origin.Position - 1]));
        features.Add(target.Scaled(target.Site.Load.Profile.For(!target.IsOff)[target.Lag]));
        features.Add(target.Scaled(target.Site.FilledLoad[target.Lag]));
        features.Add(like.Latest);
        features.Add(weekday.Latest);
        features.Add(like.Mean());
        features.Add(weekday.Mean());
        features.Add(near.Mean());
        features.Add(any.Mean());
        features.Add(like.Quantile(0.25f));
        features.Add(like.Quantile(0.5f));
        features.Add(like.Quantile(0.75f));
        features.Add(fewLike.Quantile(0.5f));
        features.Add(weekday.Quantile(0.5f));
        features.Add(sameType.Quantile(0.5f));
        features.Add(any.Quantile(0.5f));
        features.Add(near.Quantile(0.5f));
        features.Add(target.Scaled(origin.WeekQuantiles[0]));

        features.Add(like.Quantile(0.05f));
        features.Add(like.Quantile(0.95f));
        features.Add(fewLike.Quantile(0));
        features.Add(fewLike.Quantile(1));
        features.Add(weekday.Quantile(0));
        features.Add(weekday.Quantile(1));
        foreach (float level in (ReadOnlySpan<float>)[0.05f, 0.25f, 0.75f, 0.95f])
            features.Add(near.Quantile(level));
        for (int level = 1; level < origin.WeekQuantiles.Length; level++)
            features.Add(target.Scaled(origin.WeekQuantiles[level]));
        features.Add(MathF.Sqrt(like.Count) / 2);
        features.Add(Math.Min(1, like.Count));
        features.Add(Math.Min(1, weekday.Count / EnoughDays));
        features.Add(Math.Min(1, sameType.Count / EnoughDays));
    }

    /// <summary>With straight lines between the ranks; NaN if there are no values.</summary>
    public static float Quantile(ReadOnlySpan<float> sorted, float level)
    {
        if (sorted.IsEmpty)
            return float.NaN;
        float rank = level * (sorted.Length - 1);
        int below = (int)rank;
        return sorted[below] + (rank - below) * (sorted[Math.Min(below + 1, sorted.Length - 1)] - sorted[below]);
    }

    /// <summary>
    /// The last days at this time and an hour to either side. A spiky load needs that many for a median.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Pool Neighbours(scoped in Target target, Span<float> room)
    {
        ClockSeries series = target.Site.Series;
        var pool = new Pool(room);
        int hour = series.Slots > 1 ? series.SlotsIn(1) : 0;
        for (int shift = -hour; shift <= hour; shift += Math.Max(1, hour))
        {
            int latest = target.Lag + shift;
            latest -= latest >= target.Origin.Position ? series.Slots : 0;
            ReadOnlySpan<float> loads = target.Site.Load.Profile.Values.UpTo(latest);
            foreach (float load in loads[Math.Max(0, loads.Length - NeighbourDays)..])
            {
                if (!float.IsNaN(load))
                    pool.Add(target.Scaled(load));
            }
        }
        return pool;
    }

    /// <summary>
    /// The first values that it is given, as many as it has room for. Its statistics are NaN while it is empty.
    /// </summary>
    private ref struct Pool(Span<float> room)
    {
        private readonly Span<float> sorted = room;
        private float sum;

        public int Count { get; private set; }

        public float Latest { get; private set; } = float.NaN;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(float value)
        {
            if (Count == sorted.Length)
                return;
            Latest = Count == 0 ? value : Latest;
            sum += value;
            // An insertion sort with no branch on the data, which would be mispredicted half the time.
            foreach (ref float kept in sorted[..Count])
            {
                float larger = float.MaxNative(kept, value);
                kept = float.MinNative(kept, value);
                value = larger;
            }
            sorted[Count++] = value;
        }

        public readonly float Mean() => sum / Count;

        public readonly float Quantile(float level) => SameTimeLoads.Quantile(sorted[..Count], level);
    }
}
