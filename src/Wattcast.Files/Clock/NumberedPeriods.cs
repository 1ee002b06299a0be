using NodaTime;
using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>Turns the numbers of hours or settlement periods into the times at which they start.</summary>
internal sealed class NumberedPeriods
{
    private const int Day = TimeGrid.SecondsPerDay;
    private const int Hour = NodaConstants.SecondsPerHour;

    private readonly RawTable table;
    private readonly ZoneClock? clock;
    private readonly int first,
        length;

    private NumberedPeriods(RawTable table, DateTimeZone? zone, int first, int length) =>
        (this.table, clock, this.first, this.length) = (table, zone is null ? null : new(zone), first, length);

    /// <param name="table">Its numbered stamps are replaced.</param>
    /// <param name="zone">The file's clock, if it is known.</param>
    /// <param name="heading">Of the column of numbers, if there is one.</param>
    /// <param name="stamps">Which end of an hour its number marks, if the user or the heading says.</param>
    /// <returns>How they were read; null if there are none.</returns>
    public static string? Settle(RawTable table, DateTimeZone? zone, TimeWords? heading, Stamps? stamps)
    {
        RawSeries[] numbered = [.. table.Latest.Where(series => series.Runs.Any(run => run.First.IsNumbered))];
        if (numbered.Length == 0)
            return null;
        int[] numbers =
        [
            .. numbered
                .SelectMany(series => series.Edges)
                .Where(stamp => stamp.IsNumbered)
                .Select(stamp => stamp.SecondOfDay)
                .Distinct(),
        ];
        int least = numbers.Min(),
            most = numbers.Max();
        bool areHours = heading is { IsHour: true } && !heading.Has("half quarter") && most <= 25;
        int length = areHours
            ? Hour
            : Array.Find([Hour, 1800, 900, 600, 300, 60], seconds =>
                Math.Abs((most + 1 - Math.Min(least, 1)) * seconds - Day) <= Hour
            );
        if (length == 0)
        {
            throw new WattcastException(
                FormattableString.Invariant($"{table.Lines.Files} numbers its periods up to {most}, ")
                    + "which does not show how long one is. Export at least one whole day."
            );
        }
        int first =
            length == Hour && stamps is { } end && (areHours || least == 0) ? (end == Stamps.End ? 1 : 0)
            : least == 0 ? 0
            : !areHours || most >= 24 ? 1
            : throw new WattcastException(
                $"{table.Lines.Files} has neither an hour 0 nor an hour 24, so hour 1 could start or end at 01:00. "
                    + "Add --stamps start or --stamps end."
            );
        var periods = new NumberedPeriods(table, zone, first, length);
        foreach (RawSeries series in numbered)
            periods.Restamp(series);
        return FormattableString.Invariant(
            $"Each day's periods of {Wording.Length(length)} are numbered, and number {first} starts at midnight."
        );
    }

    private void Restamp(RawSeries series)
    {
        // For each date, the start of its last reading, and whether one is numbered as a time that the clock skips.
        var days = new Dictionary<long, (int Last, bool InSkipped, int Row)>();
        foreach (
            var (row, stamp) in series
                .AllStamps.Index()
                .Where(row => row.Item.IsNumbered && !double.IsNaN(series.Loads[row.Index]))
        )
        {
            var (date, start) = Split(stamp);
            var day = days.GetValueOrDefault(date);
            // Some publishers fill the periods that a day does not have with zeros.
            if (series.Loads[row] != 0 || start < LengthOf(date))
                days[date] = (
                    Math.Max(day.Last, start),
                    day.InSkipped || clock?.Map(date + start).IsSkipped == true,
                    start > day.Last ? row : day.Row
                );
        }

        // On the day of a clock change, numbers either count the time since midnight or name the clock's hours.
        HashSet<long> counted = [];
        foreach (var (date, day) in days)
        {
            long dayLength = LengthOf(date);
            if (day.Last >= Math.Max(Day, dayLength) + (first == 0 && length == Hour ? Hour : 0))
            {
                series.Fault ??=
                    $"{table.Place(series, day.Row)}: "
                    + $"the day has more periods than fit in {Wording.Length(dayLength)}. "
                    + "If clocks went back on it, give the site's zone with --zone.";
            }
            if (dayLength > Day ? day.Last >= Day : day.InSkipped && day.Last < dayLength)
                counted.Add(date);
        }
        foreach (
            var (row, stamp) in series
                .AllStamps.Index()
                .Where(row => row.Item.IsNumbered && series.Loads[row.Index] == 0)
        )
        {
            (long date, int start) = Split(stamp);
            if (start >= (counted.Contains(date) ? LengthOf(date) : Day + (1 - first) * length))
                series.Loads[row] = double.NaN;
        }
        long[] dates = counted.Count > 0 ? [.. series.AllStamps.Select(stamp => Split(stamp).Date)] : [];
        series.Restamp(stamp =>
        {
            if (!stamp.IsNumbered)
                return stamp;
            var (date, start) = Split(stamp);
            if (start >= Day && counted.Contains(date) && IsExtraHour(date, days[date].Row))
                return new(
                    Enumerable.Range(0, 24).Select(hour => date + hour * Hour).FirstOrDefault(IsRepeated, date + start),
                    Stamp.Marked
                );
            if (!counted.Contains(date) || days[date].Last >= Day && IsExtraHour(date, days[date].Row))
                return new(date + start, stamp.Offset == Stamp.NumberedAndMarked ? Stamp.Marked : Stamp.NoOffset);
            long seconds = clock!.Map(date).Earlier + start;
            return new(clock.Local(seconds), clock.OffsetAt(seconds));
        });

        // Some call the second pass of the repeated hour 25, and put it among the day's other hours.
        bool IsExtraHour(long date, int row) =>
            length == Hour && dates.ElementAtOrDefault(row - 1) == date && dates.ElementAtOrDefault(row + 1) == date;
    }

    private (long Date, int Start) Split(Stamp stamp) =>
        (stamp.Clock - stamp.SecondOfDay, (stamp.SecondOfDay - first) * length);

    private bool IsRepeated(long local)
    {
        (long earlier, long later, _) = clock!.Map(local);
        return earlier != later;
    }

    private long LengthOf(long date) => clock is null ? Day : clock.Map(date + Day).Earlier - clock.Map(date).Earlier;
}
