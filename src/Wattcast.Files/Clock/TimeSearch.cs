using NodaTime;

namespace Wattcast.Files;

/// <summary>Finds which of a table's columns give its rows' times.</summary>
internal sealed class TimeSearch
{
    private const int MostSampled = 600;

    private readonly string[][] rows;
    private readonly string? time;
    private readonly string[] chosen;

    /// <param name="header">The table's.</param>
    /// <param name="dataRows">Its first rows.</param>
    /// <param name="time">The column that the user named, or several between commas.</param>
    /// <param name="site">Chooses among the meanings of a zone's abbreviation.</param>
    public TimeSearch(string[] header, IReadOnlyList<string[]> dataRows, string? time, DateTimeZone? site)
    {
        this.time = time;
        rows = [.. dataRows.Take(MostSampled)];
        chosen =
            time is null ? []
            : header.Contains(time.Trim(), StringComparer.OrdinalIgnoreCase) ? [time.Trim()]
            : time.Split(',', StringSplitOptions.TrimEntries);
        Columns =
        [
            .. header.Select(
                (heading, index) => new TimeColumn(index, heading, Cells(index, heading), site, IsChosen(heading))
            ),
        ];
    }

    public TimeColumn[] Columns { get; }

    /// <summary>Null if no column holds times, or none has the name that the user gave.</summary>
    public TimeSource? Best()
    {
        (TimeSource Source, int Times)[] sources =
        [
            .. TimeSource
                .All(Columns)
                .Where(source => source.Columns.Count(column => IsChosen(column.Heading)) >= chosen.Length)
                .Select(source => (source, CountTimes(source))),
        ];
        int most = sources.Select(each => each.Times).DefaultIfEmpty().Max();
        // An end on a known clock says more than a start on an unknown one.
        return sources
            .OrderBy(each => each.Source.Date.Words.IsHousekeeping)
            .ThenBy(each => each.Times * 3 < most * 2)
            .ThenBy(each => each.Source.IsDateOnly)
            .ThenBy(each => !each.Source.Finest.Words.IsUtc && !each.Source.Date.HasOffsets)
            .ThenBy(each => each.Source.SaysEnd || each.Source.Date.Words.IsEnd)
            .ThenBy(each => each.Source.ClockDoubt)
            .Select(each => each.Source)
            .FirstOrDefault()
            ?? Named();
    }

    /// <summary>Whether a column is known to hold times or parts of them, and so no values.</summary>
    public static bool IsAboutTime(TimeColumn column) =>
        column.Kind is not (TimeKind.None or TimeKind.Count)
        || column.Kind == TimeKind.Count
            && LoadRanks.Of(new(column.Heading)) < LoadRank.Qualified
            && column.Words is { Words.Length: <= 2 } words
            && (
                words.IsYear
                || words.IsMonth
                || words.IsDay && column.Counts.All(day => day <= 31)
                || words.IsMinute && column.Counts.All(minute => minute <= 60)
                || words.IsHour && column.Counts.All(hour => hour <= 25)
            );

    // A column that is named for it is taken whatever it holds, so that the error can point at a cell.
    private TimeSource? Named()
    {
        TimeColumn? named = Array.Find(Columns, column =>
            column.Heading.Equals(time?.Trim() ?? "time", StringComparison.OrdinalIgnoreCase)
            && (chosen.Length > 0 || column.Kind != TimeKind.Time)
        );
        return named is null ? null : new(named);
    }

    private bool IsChosen(string heading) => chosen.Contains(heading, StringComparer.OrdinalIgnoreCase);

    private string[] Cells(int column, string heading) =>
        [.. rows.Select(row => TableHead.Cell(row, column)).Where(cell => cell != "" && cell != heading)];

    private int CountTimes(TimeSource source) =>
        rows.DistinctBy(row => string.Join('|', source.Columns.Select(column => TableHead.Cell(row, column.Index))))
            .Count();
}
