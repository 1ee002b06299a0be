using System.Text.RegularExpressions;
using NodaTime;
using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>
/// Reads a site's closed days: on each line a date, or the first and last of a range, and then any label.
/// </summary>
internal static partial class ClosedDaysFile
{
    private const int LongestRange = 3660;
    public const int MostDays = 100_000;

    private const string Cure = "Write a date such as 2025-12-24, or a range such as 2025-12-24..2026-01-02.";
    private const string AnyDate =
        @"([0-9]{4}[-/.][0-9]{1,2}[-/.][0-9]{1,2}|[0-9]{1,2}[-/.][0-9]{1,2}[-/.][0-9]{4}"
        + @"|[0-9]{1,2}\.?[- ]\p{L}{3,10}\.?[- ][0-9]{4}|\p{L}{3,10} [0-9]{1,2},? [0-9]{4})";

    /// <param name="path">The file.</param>
    /// <param name="dayFirst">Used only where the dates leave it open.</param>
    public static HashSet<LocalDate> Read(string path, bool? dayFirst = null) =>
        Days(
            Ranges(SiteFile.Lines(path), $"{path}, line", mayBeHeader: true),
            dayFirst,
            "Add --day-first or --month-first."
        );

    /// <summary>Reads a list that came from no file, and so has no header.</summary>
    /// <param name="lines">A date or a range each.</param>
    /// <param name="source">What stands before a line's number in an error.</param>
    /// <param name="orderCure">What to do about a date that could have the day or the month first.</param>
    public static HashSet<LocalDate> Parse(IEnumerable<string> lines, string source, string orderCure) =>
        Days(Ranges(lines, source, mayBeHeader: false), dayFirst: null, orderCure);

    private static HashSet<LocalDate> Days(List<(Written First, Written Last)> ranges, bool? dayFirst, string orderCure)
    {
        Written[] open =
        [
            .. ranges.SelectMany(range => new[] { range.First, range.Last }).Where(date => date.Parts.IsOrderOpen),
        ];
        dayFirst = Array.Find(open, date => date.Parts.Day > 12 || date.Parts.Month > 12) is { } telling
            ? telling.Parts.Day > 12
            : dayFirst ?? (open.All(date => date.Text.Contains('.')) ? true : null);
        HashSet<LocalDate> days = [];
        foreach (var (from, to) in ranges)
        {
            LocalDate first = from.Date(dayFirst, orderCure),
                last = to.Date(dayFirst, orderCure);
            if (last < first || Period.DaysBetween(first, last) > LongestRange)
                throw Error(
                    from.Place,
                    $"the range {(last < first ? "ends before it starts" : "is over ten years long")}. "
                        + "Correct its dates."
                );
            days.UnionWith(new DateInterval(first, last));
            if (days.Count > MostDays)
                throw TooMany(from.Place);
        }
        return days;
    }

    private static List<(Written First, Written Last)> Ranges(
        IEnumerable<string> lines,
        string source,
        bool mayBeHeader
    )
    {
        List<(Written, Written)> ranges = [];
        foreach ((int index, string whole) in lines.Index())
        {
            string place = FormattableString.Invariant($"{source} {index + 1}");
            Written Date(Group date) =>
                StampText.TryParse(date.Value, new(), out StampParts parts) && parts.Year > 0
                    ? new(place, date.Value, parts)
                    : throw Error(place, $"there is no day {date.Value}. {Cure}");

            string line = whole.Split('#')[0].Replace("\"", "", StringComparison.Ordinal).Trim();
            if (line.Length == 0)
                continue;
            bool isHeader = mayBeHeader && !line.Any(char.IsDigit);
            mayBeHeader = false;
            if (isHeader)
                continue;
            Match match = Line().Match(line);
            if (!match.Success || DateInLabel().IsMatch(match.Groups["label"].Value))
                throw Error(place, $"{Wording.Quote(line)} is not one date or one range. {Cure}");
            if (ranges.Count == MostDays)
                throw TooMany(place);
            ranges.Add(
                (Date(match.Groups["first"]), Date(match.Groups[match.Groups["last"].Success ? "last" : "first"]))
            );
        }
        return ranges;
    }

    private static WattcastException Error(string place, string message) => new($"{place}: {message}");

    private static WattcastException TooMany(string place) =>
        Error(place, $"the limit is {Wording.Count(MostDays, "closed day")}. Leave out those far from the readings.");

    [GeneratedRegex(
        $@"^(?<first>{AnyDate})(\s*(\.\.|to|[,;/\t –-])\s*(?<last>{AnyDate}))?(?<label>[,;\s].*)?$",
        RegexOptions.NonBacktracking
    )]
    private static partial Regex Line();

    [GeneratedRegex($"[0-9][-/.:][0-9]|{AnyDate}", RegexOptions.NonBacktracking)]
    private static partial Regex DateInLabel();

    private sealed record Written(string Place, string Text, StampParts Parts)
    {
        public LocalDate Date(bool? dayFirst, string orderCure)
        {
            if (Parts.IsOrderOpen && dayFirst is null && Parts.Day != Parts.Month)
                throw Error(Place, $"{Text} could have the day or the month first. {orderCure}");
            var (month, day) =
                Parts.IsOrderOpen && dayFirst == false ? (Parts.Day, Parts.Month) : (Parts.Month, Parts.Day);
            return StampText.IsDate(Parts.Year, month, day)
                ? new(Parts.Year, month, day)
                : throw Error(Place, $"there is no day {Text}. {Cure}");
        }
    }
}
