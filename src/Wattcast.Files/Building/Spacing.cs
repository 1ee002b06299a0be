using System.Runtime.InteropServices;

namespace Wattcast.Files;

/// <summary>The even spacing that most of a series' stamps keep, on one measure of time.</summary>
/// <param name="Step">Seconds; 0 if all stamps are the same.</param>
/// <param name="Phase">The seconds by which stamps pass a whole number of steps.</param>
/// <param name="Fitting">How many stamps keep it.</param>
internal readonly record struct Spacing(long Step, long Phase, int Fitting)
{
    // With many rows missing, the commonest distance is a multiple of the step. A shorter one counts if it is a fifth
    // as common.
    private const int Rarity = 5;

    /// <param name="moments">In order of time.</param>
    /// <param name="measure">From Unix seconds to the measure: elapsed time, or the local clock.</param>
    public static Spacing Of(ReadOnlySpan<Moment> moments, Func<long, long> measure)
    {
        var distances = new Tally();
        long previous = measure(moments[0].Seconds);
        foreach (Moment moment in moments)
        {
            long time = measure(moment.Seconds);
            if (time > previous)
                distances.Add(time - previous);
            previous = time;
        }
        if (distances.Ranked() is not [var commonest, ..] ranked)
            return default;
        long step = ranked
            .Where(other => commonest.Key % other.Key == 0 && (long)other.Value * Rarity >= commonest.Value)
            .Where(other => other.Value > 2 || other.Value == commonest.Value)
            .Min(other => other.Key);

        var phases = new Tally();
        foreach (Moment moment in moments)
            phases.Add(Remainder(measure(moment.Seconds), step));
        var (phase, fitting) = phases.Ranked()[0];
        return new(step, phase, fitting);
    }

    /// <summary>The spacing in elapsed time, if every stamp is one step after the last.</summary>
    public static Spacing? IfEven(ReadOnlySpan<Moment> moments)
    {
        long step = moments.Length < 2 ? 0 : moments[1].Seconds - moments[0].Seconds;
        for (int next = 2; next < moments.Length; next++)
        {
            if (moments[next].Seconds - moments[next - 1].Seconds != step)
                return null;
        }
        return step > 0 ? new(step, Remainder(moments[0].Seconds, step), moments.Length) : null;
    }

    public bool Holds(long time) => Remainder(time, Step) == Phase;

    private static long Remainder(long time, long step)
    {
        long rest = time % step;
        return rest < 0 ? rest + step : rest;
    }

    /// <summary>Counts values that mostly come in long runs.</summary>
    private sealed class Tally
    {
        private readonly Dictionary<long, int> counts = [];
        private long current;
        private int run;

        public void Add(long value)
        {
            if (value != current)
                EndRun();
            (current, run) = (value, run + 1);
        }

        /// <summary>The commonest first; of equals, the smallest.</summary>
        public KeyValuePair<long, int>[] Ranked()
        {
            EndRun();
            return [.. counts.OrderByDescending(count => count.Value).ThenBy(count => count.Key)];
        }

        private void EndRun()
        {
            if (run > 0)
                CollectionsMarshal.GetValueRefOrAddDefault(counts, current, out _) += run;
            run = 0;
        }
    }
}
