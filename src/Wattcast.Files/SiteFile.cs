using NodaTime;
using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>Reads the files that describe a <see cref="Site"/>.</summary>
public static class SiteFile
{
    /// <summary>Reads closed days: a date or a range on each line, or the events of an iCalendar file.</summary>
    /// <param name="path">The file. Its content tells its format.</param>
    /// <param name="zone">The site's, for events that have a time of day.</param>
    /// <param name="dayFirst">Whether 03/04/2025 is 3 April, where no other date settles it.</param>
    /// <exception cref="WattcastException">It cannot be read. The message names the place.</exception>
    public static IReadOnlyCollection<LocalDate> ReadClosedDays(
        string path,
        DateTimeZone zone,
        bool? dayFirst = null
    ) =>
        Lines(path).FirstOrDefault(line => line.Trim() != "") is { } first && CalendarFile.StartsWith(first)
            ? CalendarFile.Read(path, zone)
            : ClosedDaysFile.Read(path, dayFirst);

    /// <summary>Reads periods to exclude: one on each line, such as 2025-06-04T14:00/2025-06-04T17:00.</summary>
    /// <param name="path">The file.</param>
    /// <param name="zone">The site's, for times without an offset.</param>
    /// <exception cref="WattcastException">It cannot be read. The message names the line.</exception>
    public static IReadOnlyCollection<Interval> ReadExcluded(string path, DateTimeZone zone) =>
        PeriodList.Parse(Lines(path), $"{path}, line", zone);

    internal static IEnumerable<string> Lines(string path)
    {
        using TextReader text = TextSource.Open(path);
        while (text.ReadLine() is { } line)
            yield return line;
    }
}
