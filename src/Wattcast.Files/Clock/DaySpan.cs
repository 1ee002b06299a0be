using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;
using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>A series' first and last stamp on one clock. An export covers whole days, which shows in them.</summary>
/// <param name="First">Seconds since 1970 on that clock.</param>
/// <param name="Last">The same.</param>
/// <param name="Step">Seconds between most stamps.</param>
internal readonly partial record struct DaySpan(long First, long Last, long Step)
{
    private const int Day = TimeGrid.SecondsPerDay;

    // With a longer step, too many spans start one step after midnight by chance.
    private const int LongestStep = NodaConstants.SecondsPerHour;

    public bool OpensAtMidnight => First % Day == 0;

    public bool OpensOneStepLate => (First - Step) % Day == 0;

    public bool ClosesAtMidnight => Last % Day == 0;

    /// <summary>The span as it is written, and on the site's clock if that is another. None for a long step.</summary>
    /// <param name="runs">The series' stamps.</param>
    /// <param name="clock">The clock of those with no offset, where it is not the site's.</param>
    /// <param name="site">Where the site is, if that is known.</param>
    public static DaySpan[] Of(StampRun[] runs, DateTimeZone? clock, DateTimeZone? site)
    {
        long step = runs.AggregateBy(run => Math.Abs(run.Step), 0, (rows, run) => rows + run.Count - 1)
            .OrderByDescending(count => count.Value)
            .FirstOrDefault()
            .Key;
        if (step is < NodaConstants.SecondsPerMinute or > LongestStep)
            return [];
        Stamp first = runs.SelectMany(run => run.Edges).MinBy(stamp => stamp.Seconds);
        Stamp last = runs.SelectMany(run => run.Edges).MaxBy(stamp => stamp.Seconds);
        var written = new DaySpan(first.Clock, last.Clock, step);
        return site is null ? [written] : [written, new(AtSite(first), AtSite(last), step)];

        long AtSite(Stamp stamp) =>
            stamp.HasOffset ? new ZoneClock(site).Local(stamp.Seconds)
            : clock is null ? stamp.Clock
            : new ZoneClock(site).Local(new ZoneClock(clock).Map(stamp.Clock).Earlier);
    }

    /// <summary>Whether a text names the first day, or the month that this day opens.</summary>
    public bool IsStatedIn(string text)
    {
        LocalDate day = new ClockTime(First).Date;
        string[] tokens = [.. Token().Matches(text).Select(token => token.Value)];
        int[] numbers = Array.ConvertAll(tokens, token =>
            int.TryParse(token, CultureInfo.InvariantCulture, out int number) ? number : TimeWords.Month(token)
        );
        int[][] dates =
        [
            [day.Year, day.Month, day.Day],
            [day.Day, day.Month, day.Year],
            [day.Month, day.Day, day.Year],
        ];
        // A day on which the stamps are stated to start at 00:15 is no period from midnight.
        if (
            text.Contains(
                string.Create(CultureInfo.InvariantCulture, $"{Step / 3600}:{Step / 60 % 60:00}"),
                StringComparison.Ordinal
            )
        )
            return false;
        if (dates.Any(date => numbers.AsSpan().IndexOf(date) >= 0))
            return true;
        int[] named = [.. numbers.Where(number => number > 0)];
        return day.Day == 1 && named.Length == 2 && named.Contains(day.Month) && named.Contains(day.Year);
    }

    [GeneratedRegex(@"[0-9]+|\p{L}+")]
    private static partial Regex Token();
}
