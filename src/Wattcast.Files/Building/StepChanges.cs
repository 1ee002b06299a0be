using System.Numerics;
using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>The parts of a series whose readings keep different steps, as when a meter is replaced.</summary>
internal sealed class StepChanges
{
    // So many readings in a row at one longer distance are another step, and not gaps. No gap makes a distance shorter,
    // so fewer show that.
    private const int RowsOfLongerStep = 24,
        RowsOfShorterStep = 4;

    private readonly List<(long From, long To, long Step)> parts;

    private StepChanges(List<(long From, long To, long Step)> parts) => this.parts = parts;

    public long Longest => parts.Max(part => part.Step);

    /// <summary>The longest step that divides all of them.</summary>
    public long Common =>
        parts.Select(part => part.Step).Aggregate((one, other) => (long)BigInteger.GreatestCommonDivisor(one, other));

    /// <summary>When the first change comes, in Unix seconds, and the steps on either side.</summary>
    public (long At, long Before, long After) First
    {
        get
        {
            var next = parts.Find(part => part.Step != parts[0].Step);
            return (next.From, parts[0].Step, next.Step);
        }
    }

    /// <summary>Null if the readings keep to one step.</summary>
    /// <param name="moments">In order of time.</param>
    /// <param name="loads">By row.</param>
    /// <param name="usual">The commonest step of the rows.</param>
    /// <param name="only">The step of the readings, if all stretches agree on one; otherwise 0.</param>
    public static StepChanges? Find(ReadOnlySpan<Moment> moments, double[] loads, long usual, out long only)
    {
        List<(long From, long To, long Step)> parts = [];
        long previous = moments[0].Seconds,
            from = previous,
            distance = 0;
        int run = 0,
            usuals = 0;
        foreach (Moment moment in moments)
        {
            long latest = moment.Seconds - previous;
            if (latest == 0 || double.IsNaN(loads[moment.Row]))
                continue;
            if (latest != distance)
            {
                EndRun();
                (from, distance, run) = (previous, latest, 0);
            }
            (previous, run, usuals) = (moment.Seconds, run + 1, usuals + (latest == usual ? 1 : 0));
        }
        EndRun();
        only =
            parts.DistinctBy(part => part.Step).Count() == 1 && (usuals == 0 || parts[0].Step == usual)
                ? parts[0].Step
                : 0;
        return parts.Exists(part => part.Step != parts[0].Step) ? new(parts) : null;

        void EndRun()
        {
            if (run >= (distance > usual ? RowsOfLongerStep : RowsOfShorterStep))
                parts.Add((from, previous, distance));
        }
    }

    /// <summary>
    /// The seconds that a reading covers. Between two parts it is the shorter step, which at worst leaves an interval
    /// missing.
    /// </summary>
    /// <param name="seconds">Its stamp.</param>
    /// <param name="isEnd">Whether that marks its end.</param>
    public long LengthAt(long seconds, bool isEnd)
    {
        long inside = isEnd ? seconds - 1 : seconds;
        int low = 0,
            high = parts.Count;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = parts[middle].From <= inside ? (middle + 1, high) : (low, middle);
        }
        if (low == 0 || low == parts.Count || inside < parts[low - 1].To)
            return parts[Math.Max(0, low - 1)].Step;
        return Math.Min(parts[low - 1].Step, parts[low].Step);
    }

    /// <summary>Shares each reading among the short intervals that it covers, up to the next reading.</summary>
    /// <param name="loads">On the common step, each at the start of what it covers.</param>
    /// <param name="lengths">For the index of a reading, how many intervals it covers.</param>
    /// <param name="unit">Energy is divided, and power is repeated.</param>
    public static void Spread(double[] loads, Dictionary<long, int> lengths, LoadUnit unit)
    {
        foreach (var (start, length) in lengths)
        {
            int count = 1;
            while (count < length && start + count < loads.Length && !lengths.ContainsKey(start + count))
                count++;
            loads.AsSpan((int)start, count).Fill(unit.IsEnergy ? loads[start] / count : loads[start]);
        }
    }
}
