using NodaTime;
using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>
/// Settles whether a file's dates have the day or the month first. Until then it gives out stand-ins for them.
/// </summary>
internal sealed class DateOrder(bool? given)
{
    private const long Day = TimeGrid.SecondsPerDay;

    // Stand-ins lie far past any real date, and far enough apart that a time of day, even 24:00, leaves the date plain.
    private const long FirstStandIn = 200_000 * Day,
        Apart = 4 * Day;

    private static readonly int EpochDay = new DateOnly(1970, 1, 1).DayNumber;

    private readonly HashSet<long> open = [];
    private (string Place, string Text, StampParts Parts) firstOpen;

    public bool? DayFirst { get; private set; } = given;

    /// <summary>What settled it.</summary>
    public string? Reason { get; private set; }

    public bool IsGiven { get; } = given is not null;

    public static long Midnight(int year, int month, int day) =>
        (new DateOnly(year, month, day).DayNumber - EpochDay) * Day;

    public void Learn(in StampParts date, ReadOnlySpan<char> text)
    {
        if (DayFirst is null && date.IsOrderOpen && (date.Day > 12 || date.Month > 12))
            (DayFirst, Reason) = (date.Day > 12, $"as {Wording.Quote(text)} shows");
    }

    /// <summary>False if the date cannot be in the order that holds.</summary>
    public bool TryMidnight(in StampParts date, CellReader cells, int column, out long clock)
    {
        Learn(date, cells[column]);
        if (DayFirst is { } dayFirst)
        {
            var (month, day) = dayFirst ? (date.Month, date.Day) : (date.Day, date.Month);
            bool exists = StampText.IsDate(date.Year, month, day);
            clock = exists ? Midnight(date.Year, month, day) : 0;
            return exists;
        }
        clock = FirstStandIn + ((date.Year * 16L + date.Month) * 16 + date.Day) * Apart + Day;
        if (open.Add(clock) && firstOpen.Place is null && date.Day != date.Month)
            firstOpen = (cells.Place, cells[column].ToString(), date);
        return true;
    }

    /// <summary>Replaces the stand-ins in a table.</summary>
    /// <param name="table">With all of the file's rows.</param>
    /// <param name="usual">The order of the publisher, or of the file before.</param>
    /// <param name="site">Where the site is, if that is known.</param>
    public void Settle(RawTable table, bool? usual, DateTimeZone? site)
    {
        if (open.Count == 0)
            return;
        if (DayFirst is null && firstOpen.Place is not null)
        {
            (DayFirst, Reason) =
                Better(DaysInARow) is { } even ? (even, "since only then do the days follow each other")
                : site is not null && Better(dayFirst => FitsOffsets(table, site, dayFirst)) is { } fits
                    ? (fits, $"since only then do the offsets fit {site.Id}")
                : usual is { } known ? (known, "as in other files of this kind")
                : firstOpen.Text.Split(' ')[0].Count('.') == 2 ? (true, "as is usual with full stops")
                : throw Undecided();
        }
        foreach (
            RawSeries series in table.Latest.Where(series =>
                series.Runs.Any(run => Math.Max(run.First.Clock, run[run.Count - 1].Clock) >= FirstStandIn)
            )
        )
            series.Restamp(stamp => stamp with { Clock = Real(stamp.Clock, DayFirst ?? true) });
    }

    private static bool? Better(Func<bool, int> score) =>
        score(true).CompareTo(score(false)) is not 0 and int sign ? sign > 0 : null;

    private static long Real(long clock, bool dayFirst)
    {
        if (clock < FirstStandIn)
            return clock;
        var (code, seconds) = Math.DivRem(clock - FirstStandIn, Apart);
        int year = (int)(code / 256),
            second = (int)(code / 16 % 16),
            first = (int)(code % 16);
        return (dayFirst ? Midnight(year, second, first) : Midnight(year, first, second)) + seconds - Day;
    }

    // The first twelve days of several months are no evidence: they follow each other either way.
    private int DaysInARow(bool dayFirst)
    {
        HashSet<long> days = [.. open.Select(clock => Real(clock, dayFirst))];
        int followed = days.Count(day => days.Contains(day + Day));
        return followed * 2 >= days.Count - 1 && followed > 0 ? 1 : 0;
    }

    private static int FitsOffsets(RawTable table, DateTimeZone site, bool dayFirst)
    {
        var clock = new ZoneClock(site);
        Stamp[] stamps = [.. table.Series.SelectMany(series => series.Edges).Where(stamp => stamp.HasOffset)];
        // One offset throughout may be a clock that never changes.
        return
            stamps.DistinctBy(stamp => stamp.Offset).Count() > 1
            && stamps.All(stamp => clock.OffsetAt(Real(stamp.Clock, dayFirst) - stamp.Offset) == stamp.Offset)
            ? 1
            : 0;
    }

    private WattcastException Undecided()
    {
        var (place, text, date) = firstOpen;
        LocalDate one = new(date.Year, date.Month, date.Day),
            other = new(date.Year, date.Day, date.Month);
        return new(
            FormattableString.Invariant($"{place}: {Wording.Quote(text)} could be {one:d MMMM} or ")
                + FormattableString.Invariant($"{other:MMMM d}, and no later date settles it. ")
                + "Add --day-first or --month-first."
        );
    }
}
