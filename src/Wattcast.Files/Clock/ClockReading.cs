using NodaTime;
using NodaTime.TimeZones;

namespace Wattcast.Files;

/// <summary>One series' stamps as they read on one clock, and how well that clock fits them.</summary>
internal sealed class ClockReading
{
    private readonly RawSeries series;
    private readonly DateTimeZone zone;
    private readonly List<AmbiguousRow> ambiguous = [];

    /// <param name="series">The rows.</param>
    /// <param name="zone">The clock of stamps that have no offset.</param>
    /// <param name="early">A stamp has the offset that held so many seconds before it.</param>
    public ClockReading(RawSeries series, DateTimeZone zone, int early)
    {
        (this.series, this.zone, Moments) = (series, zone, new Moment[series.Count]);
        var clock = new ZoneClock(zone);
        bool marksSummer = false;
        int row = 0;
        foreach (StampRun run in series.Runs)
        {
            for (int index = 0; index < run.Count; index++, row++)
            {
                Stamp stamp = run[index];
                if (stamp.HasOffset)
                {
                    Moments[row] = new(stamp.Seconds, row);
                    continue;
                }
                var (earlier, later, isSkipped) = clock.Map(stamp.Clock - early);
                Moments[row] = new(earlier + early, row);
                if (isSkipped)
                    Skipped.Add(row);
                else if (earlier != later)
                    ambiguous.Add(
                        new(row, earlier + early, later + early, series.Loads[row], stamp.Offset == Stamp.Marked)
                    );
                else
                    marksSummer |= stamp.Offset == Stamp.Marked;
            }
        }
        if (ambiguous.Count > 0)
            ResolveRepeats(marksSummer);
    }

    /// <summary>By row.</summary>
    public Moment[] Moments { get; }

    /// <summary>Rows at a time that the clock skips.</summary>
    public HashSet<int> Skipped { get; } = [];

    public long? FirstRepeat => ambiguous.Count > 0 ? ambiguous[0].Earlier : null;

    public bool UsedMarks { get; private set; }

    /// <summary>1 if the file runs from old to new, and -1 if from new to old.</summary>
    private int Direction => series.Runs.Sum(run => (long)Math.Sign(run.Step) * (run.Count - 1)) < 0 ? -1 : 1;

    private bool IsHourlyOrFiner =>
        series.Runs.Any(run => Math.Abs(run.Step) is > 0 and <= NodaConstants.SecondsPerHour);

    /// <summary>
    /// Whether stamps an hour or less apart go evenly through the first hour that the clock repeats, as if it did not.
    /// </summary>
    public bool LacksRepeat()
    {
        int[] rows =
        [
            .. ambiguous
                .Where(row => Math.Abs(row.Earlier - ambiguous[0].Earlier) < NodaConstants.SecondsPerDay)
                .Select(row => row.Row),
        ];
        int first = 0;
        foreach (StampRun run in series.Runs)
        {
            if (rows.Length > 0 && first < rows.Min() && rows.Max() + 1 < first + run.Count)
                return Math.Abs(run.Step) <= NodaConstants.SecondsPerHour;
            first += run.Count;
        }
        return false;
    }

    /// <summary>
    /// Some files repeat the hour after the one that clocks repeat. Its first pass is then moved back, so that the
    /// rows follow each other. False if there is no such hour.
    /// </summary>
    public bool MoveLateRepeats()
    {
        bool moved = false;
        foreach (AmbiguousRow[] change in Changes().Where(change => !UsedMarks))
        {
            // The rows of the first pass of the next hour, each of which comes again as many rows later.
            int apart = change.Length * Direction;
            if (!change.All(row => IsHourAfter(row, row.Row + apart) && IsHourAfter(row, row.Row + 2 * apart)))
                continue;
            foreach (AmbiguousRow row in change)
            {
                Moments[row.Row] = new(row.Earlier, row.Row);
                Moments[row.Row + apart] = new(row.Later, row.Row + apart);
            }
            moved = true;
        }
        return moved;

        bool IsHourAfter(AmbiguousRow row, int other) =>
            (uint)other < Moments.Length && Moments[other].Seconds - row.Later == row.Later - row.Earlier;
    }

    /// <summary>Readings that this clock has no room for.</summary>
    public int Misfits()
    {
        long[] times =
        [
            .. Moments.Where(moment => HasLoad(moment.Row) && !IsSkipped(moment.Row)).Select(moment => moment.Seconds),
        ];
        Array.Sort(times);
        return Skipped.Count(HasLoad)
            + Enumerable.Range(1, Math.Max(0, times.Length - 1)).Count(next => times[next] == times[next - 1]);
    }

    /// <summary>
    /// The zone's winter offset, if the rows show that they keep it all year: they fill the skipped hour, and repeat
    /// none.
    /// </summary>
    public Offset? StandardOffset()
    {
        int[] filled = [.. Skipped.Where(row => series.Loads[row] is not (0 or double.NaN))];
        if (
            filled.Length == 0
            || ambiguous.Where(row => HasLoad(row.Row)).CountBy(row => row.Earlier).Any(same => same.Value > 1)
        )
            return null;
        ZoneInterval summer = zone.GetZoneInterval(Instant.FromUnixTimeSeconds(Moments[filled[0]].Seconds));
        Offset winter = zone.GetUtcOffset(summer.Start - Duration.FromSeconds(1));
        // A step of some hours may start in the skipped hour on a local clock too.
        if (!IsHourlyOrFiner)
            return null;

        // Some publishers on local time pad the skipped hour with zeros, or with copies of the readings beside it.
        int padded = Skipped.Count(row => series.Loads[row] is 0 or double.NaN || IsCopy(row));
        return padded < Skipped.Count ? winter : null;

        bool IsCopy(int row) =>
            Enumerable
                .Range(row - Skipped.Count, 2 * Skipped.Count + 1)
                .Where(other => other >= 0 && !IsSkipped(other))
                .Any(other => series.Loads[other] == series.Loads[row]);
    }

    private bool HasLoad(int row) => !double.IsNaN(series.Loads[row]);

    private bool IsSkipped(int row) => Skipped.Contains(row);

    private IEnumerable<AmbiguousRow[]> Changes() =>
        ambiguous
            .GroupBy(row =>
                zone.GetZoneInterval(Instant.FromUnixTimeSeconds(row.Later - 1) + Duration.FromHours(2)).Start
            )
            .Select(change => change.ToArray());

    private void ResolveRepeats(bool marksSummer)
    {
        if (Direction < 0)
            ambiguous.Reverse();
        foreach (AmbiguousRow[] change in Changes())
        {
            // A mark is on all of summer time, or else on the second pass alone.
            bool areMarked = change.Any(row => row.IsMarked);
            UsedMarks |= areMarked;
            IEnumerable<Moment> resolved = areMarked
                ? change.Select(row => new Moment(row.IsMarked == marksSummer ? row.Earlier : row.Later, row.Row))
                : RepeatedHour.Resolve(change, Moments, Direction);
            foreach (Moment moment in resolved)
                Moments[moment.Row] = moment;
        }
    }
}
