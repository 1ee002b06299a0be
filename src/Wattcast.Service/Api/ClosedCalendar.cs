using NodaTime;
using NodaTime.Text;
using Wattcast.Files;
using Wattcast.Series;
using Wattcast.Service.Sql;

namespace Wattcast.Service.Api;

/// <summary>An .ics calendar as items of the setting closed.</summary>
/// <param name="Items">Days and ranges, in order.</param>
/// <param name="Notices">What was left out.</param>
internal sealed record ClosedCalendar(string[] Items, IReadOnlyList<Notice> Notices)
{
    public const int MostBytes = 5_000_000;

    private const string Name = "The calendar";

    /// <param name="body">The file.</param>
    /// <param name="now">In the site's zone. Of too many closures, those nearest to it are kept.</param>
    /// <param name="listed">Items that the setting has already, and keeps.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <exception cref="WattcastException">It is no calendar, or a damaged one.</exception>
    public static async Task<ClosedCalendar> ReadAsync(
        Stream body,
        ZonedDateTime now,
        string[] listed,
        CancellationToken cancellation
    )
    {
        using var reader = new StreamReader(body);
        string text = (await reader.ReadToEndAsync(cancellation)).TrimStart();
        if (!CalendarFile.StartsWith(text.Split('\n', 2)[0]))
            throw new WattcastException($"{Name} does not start with BEGIN:VCALENDAR. Export it as an .ics file.");
        HashSet<LocalDate> days = CalendarFile.Read(new StringReader(text), Name, now.Zone);
        DateInterval[] all = [.. Runs(days).Where(run => !listed.Contains(Text(run)))];

        int DaysAway(DateInterval run) =>
            run.Contains(now.Date) ? 0 : Math.Abs(Period.DaysBetween(now.Date, run.Start));
        // With no room at all, one is kept, so that the setting refuses it and says why.
        int room = Math.Max(1, SeriesSetup.MostListed - listed.Length);
        DateInterval[] kept = [.. all.OrderBy(DaysAway).Take(room).OrderBy(run => run.Start)];
        return new([.. listed, .. kept.Select(Text)], kept.Length < all.Length ? [Shortened(kept)] : []);
    }

    private static List<DateInterval> Runs(HashSet<LocalDate> days)
    {
        List<DateInterval> runs = [];
        foreach (LocalDate day in days.Order())
        {
            if (runs is [.., var last] && last.End.PlusDays(1) == day)
                runs[^1] = new(last.Start, day);
            else
                runs.Add(new(day, day));
        }
        return runs;
    }

    private static string Text(DateInterval run) =>
        run.Length == 1 ? Text(run.Start) : $"{Text(run.Start)}..{Text(run.End)}";

    private static string Text(LocalDate day) => LocalDatePattern.Iso.Format(day);

    private static Notice Shortened(DateInterval[] kept) =>
        new(
            NoticeKind.Input,
            "calendar_shortened",
            $"A series takes {Wording.Count(SeriesSetup.MostListed, "closure")}, so only the calendar's days from "
                + $"{Text(kept[0].Start)} to {Text(kept[^1].End)} were kept. Send it again before they run out.",
            [("from", kept[0].Start), ("to", kept[^1].End)],
            isWarning: true
        );
}
