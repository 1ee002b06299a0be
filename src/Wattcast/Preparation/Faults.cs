using Wattcast.Series;
using static System.FormattableString;

namespace Wattcast.Preparation;

/// <summary>What is wrong with some readings. Stretches count from the first of those readings.</summary>
internal sealed class Faults
{
    private const int TimesNamed = 3;

    // A site that has read one value for this long has more likely shut down than lost its meter.
    private const int DaysUntilBelieved = 7;

    private readonly List<Stretch> gaps;
    private readonly List<Stretch> spikes;
    private readonly List<Stretch> rarePeaks;
    private readonly List<Stretch> dropouts;
    private readonly List<Stretch> stuck;
    private readonly List<Stretch> idle;
    private readonly List<Stretch> dead;
    private readonly Stretch? believed;

    /// <param name="readings">Those before a jump of the meter are brought, in place, to its latest scale.</param>
    /// <param name="grid">For the step.</param>
    /// <param name="closed">Any load is right in these, and says nothing of what is usual.</param>
    /// <param name="isExcluded">What the user left out is no gap.</param>
    public Faults(double[] readings, TimeGrid grid, List<Stretch> closed, Predicate<int> isExcluded)
    {
        gaps = Stretch.Missing(readings, isExcluded);
        double[] open = closed is [] ? readings : [.. readings];
        foreach (Stretch spell in closed)
            open.AsSpan(spell.Start, spell.Length).Fill(double.NaN);
        Jumps = MeterJumps.Repair(open, grid);
        foreach (MeterJump jump in open == readings ? [] : Jumps)
            jump.Rescale(readings);

        List<(Stretch, UsualRange)> blocks = UsualRange.ByBlock(open, grid.StepsPerDay);
        (spikes, rarePeaks) = SpikeFinder.Find(open, grid, blocks);
        (dropouts, dead) = DeadFinder.Find(open, grid, blocks);
        (stuck, idle) = StuckFinder.Find(open, grid, blocks);
        bool IsLong(Stretch run) => run.Length > DaysUntilBelieved * grid.StepsPerDay;
        bool IsBelieved(Stretch run) => run.End == readings.Length && IsLong(run);
        dead.RemoveAll(IsBelieved);
        // An idle spell is real. But once a long one is over, it says nothing of the days in use.
        idle.RemoveAll(run => run.End == readings.Length || !IsLong(run));
        if (stuck is [.., Stretch last] && IsBelieved(last))
        {
            believed = last;
            stuck.RemoveAt(stuck.Count - 1);
        }
    }

    public List<MeterJump> Jumps { get; }

    /// <summary>Whether the last readings have been one value for so long that it is believed.</summary>
    public bool EndsConstant => believed is not null;

    /// <summary>The readings that no model should learn from.</summary>
    public IEnumerable<Stretch> Suspect => [.. spikes, .. rarePeaks, .. dropouts, .. stuck, .. idle, .. dead];

    /// <summary>Those among them that are probably right, and only say nothing of the days to come.</summary>
    public IEnumerable<Stretch> Unusual => [.. rarePeaks, .. idle];

    public IEnumerable<Notice> Describe(double[] readings, TimeGrid grid)
    {
        string When(Stretch run) =>
            TimeText.Short(grid.Zoned(run.Start))
            + (run.Length > 1 ? $" to {TimeText.Short(grid.Zoned(run.End))}" : "");
        string WithValue(Stretch run) => Invariant($"{readings[run.Start]:G7} at {When(run)}");
        string HeldValue(Stretch run) => Invariant($"{readings[run.Start]:G7} from {When(run)}");

        (string, object)[] Values(List<Stretch> runs, Stretch named) =>
            [
                ("readings", Count(runs)),
                ("runs", runs.Count),
                ("start", grid.Zoned(named.Start)),
                ("end", grid.Zoned(named.End)),
            ];

        if (gaps.Count > 0)
        {
            Stretch longest = gaps.MaxBy(gap => gap.Length);
            string where = gaps.Count == 1 ? "at" : Invariant($"in {gaps.Count:N0} gaps, the longest at");
            string message =
                $"{Readings(gaps)} missing {where} {When(longest)}. Estimates stand in, and are never scored.";
            yield return new(NoticeKind.Gap, "readings_missing", message, Values(gaps, longest));
        }
        if (dropouts.Count > 0)
        {
            string message =
                $"{Readings(dropouts)} zero on a meter that is otherwise far from zero, "
                + $"and taken as missing: {Latest(dropouts, When)}.";
            yield return new(NoticeKind.Gap, "dropouts", message, Values(dropouts, dropouts[^1]));
        }
        if (spikes.Count > 0)
        {
            string message =
                $"{Readings(spikes)} far outside the meter's range, and left out: {Latest(spikes, WithValue)}.";
            yield return new(NoticeKind.Spike, "spikes", message, Values(spikes, spikes[^1]), isWarning: true);
        }
        if (rarePeaks.Count > 0)
        {
            string message =
                $"{Readings(rarePeaks)} far above the usual peaks, and left out as a one-off "
                + $"unless it recurs: {Latest(rarePeaks, WithValue)}.";
            yield return new(NoticeKind.Spike, "rare_peaks", message, Values(rarePeaks, rarePeaks[^1]));
        }
        if (idle.Count > 0)
        {
            string message =
                $"The site stood idle for over a week, and these readings are left out: {Latest(idle, When)}.";
            yield return new(NoticeKind.Stuck, "long_idle", message, Values(idle, idle[^1]));
        }
        if (stuck.Count > 0)
        {
            string message =
                $"The meter looks stuck or dead, and these readings are left out: {Latest(stuck, HeldValue)}.";
            yield return new(NoticeKind.Stuck, "meter_stuck", message, Values(stuck, stuck[^1]), isWarning: true);
        }
        if (dead.Count > 0)
        {
            string message =
                "The meter looks dead, with only noise around zero, and these "
                + $"readings are left out: {Latest(dead, When)}.";
            yield return new(NoticeKind.Stuck, "meter_dead", message, Values(dead, dead[^1]), isWarning: true);
        }
        foreach (MeterJump jump in Jumps.TakeLast(TimesNamed))
            yield return jump.Describe(grid);
        if (believed is { } run)
        {
            string message =
                $"The meter has read {HeldValue(run)}. After a week of that it is taken as real; "
                + "if the meter is dead, remove those rows.";
            yield return new(NoticeKind.Stuck, "constant_believed", message, Values([run], run), isWarning: true);
        }
    }

    private static int Count(List<Stretch> runs) => runs.Sum(run => run.Length);

    private static string Readings(List<Stretch> runs) =>
        Count(runs) == 1 ? "1 reading is" : Invariant($"{Count(runs):N0} readings are");

    private static string Latest(List<Stretch> runs, Func<Stretch, string> describe) =>
        string.Join("; ", runs.TakeLast(TimesNamed).Select(describe))
        + (runs.Count > TimesNamed ? Invariant($"; and {runs.Count - TimesNamed:N0} earlier") : "");
}
