using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>Moves stamps that are a few seconds early or late onto the step that they were meant to keep.</summary>
internal static class Jitter
{
    private const int MostSampled = 2001;
    private const int MostSeconds = 45;

    /// <param name="series">Whose stamps they are.</param>
    /// <param name="moments">In order of time, which they stay in.</param>
    /// <param name="notices">Told of it, if any moved.</param>
    public static void Remove(RawSeries series, Span<Moment> moments, List<Notice> notices)
    {
        // Stamps that share their second keep a step as they are. But some start each interval one second late.
        if (series.Edges.Select(stamp => stamp.SecondOfDay % 60).Distinct().Take(2).ToArray() is [] or [not 1])
            return;
        List<long> distances = [];
        for (int next = 1; next < moments.Length && distances.Count < MostSampled; next++)
        {
            if (moments[next].Seconds > moments[next - 1].Seconds)
                distances.Add(moments[next].Seconds - moments[next - 1].Seconds);
        }
        distances.Sort();
        if (distances.Count == 0 || distances[distances.Count / 2] < 50)
            return;

        // Steps of five minutes and more usually keep to multiples of five, which leaves room for more than half a
        // minute.
        int unit = distances[distances.Count / 2] > 270 && AreNear(moments, 300, MostSeconds) ? 300 : 60;
        int tolerance = unit == 300 ? MostSeconds : 20;
        if (!AreNear(moments, unit, tolerance))
            return;
        long moved = 0,
            furthest = 0;
        foreach (ref Moment moment in moments)
        {
            long error = Error(moment, unit);
            if (error != 0 && Math.Abs(error) <= tolerance)
                (moment, moved, furthest) = (
                    new(moment.Seconds - error, moment.Row),
                    moved + 1,
                    Math.Max(furthest, Math.Abs(error))
                );
        }
        if (moved > 0)
            notices.Add(
                new(
                    NoticeKind.Assumed,
                    "stamps_moved",
                    $"Moved {Wording.Count(moved, "stamp")} onto the step, "
                        + $"by up to {Wording.Count(furthest, "second")}.",
                    [("count", moved), ("most_seconds", furthest)]
                )
            );
    }

    private static bool AreNear(ReadOnlySpan<Moment> moments, int unit, int tolerance)
    {
        int near = 0;
        foreach (Moment moment in moments)
            near += Math.Abs(Error(moment, unit)) <= tolerance ? 1 : 0;
        return near >= 0.9 * moments.Length;
    }

    private static long Error(Moment moment, int unit) =>
        moment.Seconds - (long)Math.Round((double)moment.Seconds / unit) * unit;
}
