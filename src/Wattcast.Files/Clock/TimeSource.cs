namespace Wattcast.Files;

/// <summary>Columns that together give each row's time.</summary>
/// <param name="Date">A whole stamp, a date, or with <see cref="Year"/> the day of the month.</param>
internal sealed record TimeSource(TimeColumn Date)
{
    public TimeColumn? Year { get; init; }

    public TimeColumn? Month { get; init; }

    /// <summary>The time of day.</summary>
    public TimeColumn? Time { get; init; }

    /// <summary>The number of an hour or a period in its day.</summary>
    public TimeColumn? Number { get; init; }

    /// <summary>The minute, or the number of a period, in that hour.</summary>
    public TimeColumn? Part { get; init; }

    /// <summary>A zone's abbreviation or offset, or a flag for summer time.</summary>
    public TimeColumn? Zone { get; init; }

    public TimeColumn[] Columns => [.. new[] { Year, Month, Date, Time, Number, Part, Zone }.OfType<TimeColumn>()];

    public bool IsDateOnly => Date.Kind != TimeKind.Stamp && Time is null && Number is null;

    public bool IsRange => (Time ?? Date).IsRange;

    public bool SaysEnd => !IsRange && !IsDateOnly && Finest.Words.IsEnd;

    /// <summary>How many numbered periods an hour is split into; 0 if it is not.</summary>
    public int PartsInHour => Part is { Words.IsMinute: false } part ? part.Counts.Max() : 0;

    /// <summary>Whether hour 1, minute 15 is 00:15.</summary>
    public bool HoursEnd => this is { Number.Words.IsEnd: true, Part.Words.IsMinute: true };

    public TimeColumn Finest => Time ?? Number ?? Date;

    /// <summary>
    /// The lower, the surer its clock. A bare Z comes after a heading of UTC, since exports put it on local times too.
    /// </summary>
    public int ClockDoubt =>
        Date.HasOffsets && Date.Cells.Any(cell => Date.TryRead(cell, out StampParts parts) && parts.Offset != 0) ? 0
        : Finest.Words.IsUtc ? 1
        : Date.HasOffsets ? 2
        : 3;

    /// <summary>Every way that the columns offer, from left to right.</summary>
    public static IEnumerable<TimeSource> All(TimeColumn[] columns)
    {
        TimeColumn[] counts = [.. columns.Where(column => column.Kind == TimeKind.Count)];
        List<TimeSource> dates =
        [
            .. columns
                .Where(column => column.Kind is TimeKind.Stamp or TimeKind.Date)
                .Select(date => new TimeSource(date)),
        ];
        if (
            Array.Find(counts, column => column.Words.IsYear) is { } year
            && Array.Find(counts, column => column.Words.IsMonth) is { } month
            && Array.Find(counts, column => column.Words.IsDay) is { } day
        )
        {
            dates.Add(new(day) { Year = year, Month = month });
        }
        TimeColumn? zone = Array.Find(columns, column => column.Kind == TimeKind.Zone)
            ?? Array.Find(columns, column => column.Kind == TimeKind.Flag);
        return dates
            .SelectMany(date => date.Date.Kind == TimeKind.Stamp ? [date] : date.WithTimes(columns, counts))
            .Select(source =>
                source.IsDateOnly || source.Date.HasOffsets || source.Finest.Words.IsUtc
                    ? source
                    : source with
                    {
                        Zone = zone,
                    }
            );
    }

    private IEnumerable<TimeSource> WithTimes(TimeColumn[] columns, TimeColumn[] counts)
    {
        // The date of an interval's end does not go with the time of its start. In a row for each day, a time says
        // nothing of the values.
        TimeSource[] timed =
        [
            .. columns
                .Where(time => time.Kind == TimeKind.Time && !(Date.Words.IsEnd && time.Words.IsStart))
                .OrderBy(time => time.Words.IsEnd != Date.Words.IsEnd)
                .ThenBy(time => Math.Abs(time.Index - Date.Index - 0.6))
                .Select(time => this with { Time = time }),
        ];
        if (Date.Cells.Length > 2 && Date.Cells.Distinct().Count() == Date.Cells.Length)
            return [this];
        if (timed.Length > 0)
            return timed;

        TimeColumn[] varying = [.. counts.Except(Columns).Where(column => column.Counts.Distinct().Count() > 1)];
        TimeColumn[] hours =
        [
            .. varying.Where(column => column.Words.IsHour && !column.Words.IsPeriod && column.Counts.Max() <= 25),
        ];
        TimeColumn? part = Array.Find(varying, column =>
            column.Words.IsMinute || column.Words.IsPeriod && column.Counts.Max() is 2 or 4 or 6 or 12
        );
        if (hours.Length > 0)
            return hours.Select(hour => this with { Number = hour, Part = part });
        TimeColumn? number = Array.Find(varying, column =>
            (column.Words.IsPeriod || column.Words.IsTime) && CountsUp(column, 1)
        )
            ?? Array.Find(varying, column =>
                CountsUp(column, 22) && column.Counts.Min() <= 1 && column.Counts.Count(count => count == 1) > 1
            );
        return [this with { Number = number }];
    }

    private static bool CountsUp(TimeColumn column, int least)
    {
        int[] steps =
        [
            .. column.Counts.Zip(column.Counts.Skip(1), (one, next) => Math.Abs(next - one)).Where(step => step > 0),
        ];
        return steps.Count(step => step == 1) >= Math.Max(least, 0.6 * steps.Length);
    }
}
