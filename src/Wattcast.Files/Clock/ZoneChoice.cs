using System.Runtime.InteropServices;
using NodaTime;
using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>Settles a table's zone, from its offsets where the user gave none.</summary>
internal static class ZoneChoice
{
    // How far past the last stamp zones that fit are compared.
    private const int DaysAhead = 366;

    public static (DateTimeZone Zone, Notice[] Notices) For(RawTable table, ReadOptions options)
    {
        DateTimeZone? clock = table.Clock?.Zone ?? options.Clock;
        var (zone, notices) = options.Zone is { } given ? (given, []) : Infer(table, clock);
        if (notices is [var first, ..])
            table.Decide("zone", first);
        else
            table.Decide("zone", $"{zone.Id}, as --zone says.");
        if (clock is not null && clock.Id != zone.Id)
            table.Decide("clock", $"Stamps with no offset are on the clock of {clock.Id}.");
        return (zone, notices);
    }

    private static (DateTimeZone Zone, Notice[] Notices) Infer(RawTable table, DateTimeZone? clock)
    {
        if (table.Clock?.SiteZone is { } usual)
            return (
                usual,
                [Assumed("zone_of_format", usual, $"The zone was taken as {usual.Id}, which is this format's.")]
            );
        if (table.DescribedZone is { } described)
        {
            string taken = $"The zone was taken as {described.Id}, which keeps the local time that the file describes.";
            return (described, [Assumed("zone_described", described, taken)]);
        }
        RawSeries[] usable = [.. table.Series.Where(series => series.Fault is null)];
        bool lacksOffsets = usable.Any(series => series.Runs.Any(run => !run.First.HasOffset));
        if (clock is not null && lacksOffsets)
            return (clock, [Assumed("zone_of_clock", clock, $"The zone was taken as {clock.Id}, the file's clock.")]);
        Stamp[] evidence = Evidence(usable);
        if (evidence.Length == 0)
        {
            DateTimeZone utc = DateTimeZone.Utc;
            return (utc, [Assumed("zone_unknown", utc, "The stamps have no offset, so they were taken as UTC.")]);
        }

        var (zone, notice) = Fit(evidence);
        string mixed = $"Some stamps have no offset. They were read on the clock of {zone.Id}.";
        return (zone, lacksOffsets ? [notice, Assumed("offsets_missing", zone, mixed)] : [notice]);
    }

    private static (DateTimeZone Zone, Notice Notice) Fit(Stamp[] evidence)
    {
        Stamp last = evidence[^1];
        var lastOffset = DateTimeZone.ForOffset(Offset.FromSeconds(last.Offset));
        IEnumerable<DateTimeZone> fitting = Zones.ByPreference().Where(zone => Fits(zone, evidence));

        // One offset throughout is no evidence of daylight saving, so none is assumed.
        if (evidence.All(stamp => stamp.Offset == last.Offset))
            return (lastOffset, Taken(lastOffset, "the offset of every stamp"));
        if (fitting.FirstOrDefault() is { } best)
            return (best, Taken(best, "which fits the stamps' offsets"));
        string misfit = $"No zone fits all the stamps' offsets, so the last one, {lastOffset.Id}, sets the calendar.";
        return (lastOffset, Assumed("no_zone_fits", lastOffset, misfit) with { IsWarning = true });

        Notice Taken(DateTimeZone chosen, string why)
        {
            string taken = $"The zone was taken as {chosen.Id}, {why}.";
            foreach (DateTimeZone rival in fitting)
            {
                if (Parting(rival, chosen, last.Seconds) is not { } day)
                    continue;
                string doubt = FormattableString.Invariant(
                    $"{rival.Id} fits too, and its clock differs from {day:uuuu-MM-dd}."
                );
                return Assumed("zone_in_doubt", chosen, $"{taken} {doubt}");
            }
            return Assumed("zone_guessed", chosen, taken);
        }
    }

    private static bool Fits(DateTimeZone zone, Stamp[] evidence)
    {
        var clock = new ZoneClock(zone);
        return Array.TrueForAll(evidence, stamp => clock.OffsetAt(stamp.Seconds) == stamp.Offset);
    }

    /// <summary>The day on which two zones' clocks first differ, if that is soon after a moment.</summary>
    private static LocalDate? Parting(DateTimeZone one, DateTimeZone other, long seconds)
    {
        Instant from = Instant.FromUnixTimeSeconds(seconds),
            to = from + Duration.FromDays(DaysAhead);
        return one.GetZoneIntervals(from, to)
            .Skip(1)
            .Concat(other.GetZoneIntervals(from, to).Skip(1))
            .Where(interval => one.GetUtcOffset(interval.Start) != other.GetUtcOffset(interval.Start))
            .MinBy(interval => interval.Start)
            ?.IsoLocalStart.Date;
    }

    /// <summary>
    /// The first and last stamp of each day and offset, in order. A zone that fits these fits the stamps between.
    /// </summary>
    private static Stamp[] Evidence(RawSeries[] table)
    {
        var days = new Dictionary<(int Day, int Offset), (long First, long Last)>();
        foreach (RawSeries series in table)
        {
            foreach (StampRun run in series.Runs.Where(run => run.First.HasOffset))
            {
                for (int index = 0; index < run.Count; index++)
                {
                    // Empty rows before the first reading must change nothing.
                    Stamp stamp = run[index];
                    if (stamp.Seconds < series.FirstReading)
                        continue;
                    var clock = new ClockTime(stamp.Clock);
                    if (run.Step > 0)
                        index = (int)
                            Math.Min(
                                run.Count - 1,
                                index + (TimeGrid.SecondsPerDay - 1 - clock.SecondOfDay) / run.Step
                            );
                    ref var span = ref CollectionsMarshal.GetValueRefOrAddDefault(
                        days,
                        (clock.Day, stamp.Offset),
                        out bool seen
                    );
                    span = seen
                        ? (Math.Min(span.First, stamp.Clock), Math.Max(span.Last, run[index].Clock))
                        : (stamp.Clock, run[index].Clock);
                }
            }
        }
        return
        [
            .. days.SelectMany(day =>
                    new Stamp[] { new(day.Value.First, day.Key.Offset), new(day.Value.Last, day.Key.Offset) }
                )
                .OrderBy(stamp => stamp.Seconds),
        ];
    }

    private static Notice Assumed(string code, DateTimeZone zone, string message) =>
        new(NoticeKind.Assumed, code, message, [("zone", zone.Id)]);
}
