namespace Wattcast.Files;

/// <summary>Turns a table with a column for each date or stamp, so that it has a row for each.</summary>
internal static class DateColumns
{
    private const int RowsSearched = 30;
    private const int MostLabelColumns = 6;

    // So many dates across, or times of day down, are no preamble.
    private const int Fewest = 12;

    /// <summary>Null if the dates do not run across a header.</summary>
    public static CellReader? Turned(CellReader cells, CancellationToken cancellationToken)
    {
        int header = Enumerable
            .Range(0, Math.Min(RowsSearched, cells.Sample.Count))
            .LastOrDefault(row => FirstDate(cells.Sample[row]) > 0, -1);
        if (header < 0)
            return null;
        string[] dates = cells.Sample[header];
        int first = FirstDate(dates);
        string[][] below =
        [
            .. cells.Sample.Skip(header + 1).Where(row => TableHead.StartsWithDigit(TableHead.Cell(row, first))),
        ];
        if (below.Length == 0 || below.Any(HasDate))
            return null;
        int[] dated =
        [
            .. Enumerable.Range(first, dates.Length - first).Where(column => StampColumns.LooksLikeDate(dates[column])),
        ];
        // Two dates above another header are the period of the export.
        if (dated.Length == 2 && cells.Sample[header + 1] != below[0])
            return null;
        int[] labels =
        [
            .. Enumerable.Range(0, first).OrderBy(column => !HoldsTimes(below, column, StampColumns.LooksLikeTime)),
        ];
        int label = labels.FirstOrDefault(column => HoldsTimes(below, column, IsTimeOrNumber), -1);
        if (label < 0 && dated.Length < Fewest)
            return null;

        List<string[]> rows = cells.Hold(cancellationToken);
        string[][] body = [.. rows.Skip(header + 1).Where(row => row.Length > first)];
        if (body.Any(HasDate))
            throw new Series.WattcastException(
                $"{cells.Name} has more than one row of dates. Save each table as a file of its own."
            );
        string[] Turn(string heading, int column) => [heading, .. body.Select(row => TableHead.Cell(row, column))];
        return ListedCells.From(
            cells,
            $"{cells.Name}, with its columns as lines",
            [
                .. rows.Take(header),
                [string.Join(' ', dates[..first])],
                Turn("Date", Math.Max(0, label)),
                .. dated.Select(column => Turn(dates[column], column)),
            ]
        );
    }

    private static bool HasDate(string[] row) => row.Take(MostLabelColumns + 1).Any(StampColumns.LooksLikeDate);

    // The first of two dates in a row, or -1.
    private static int FirstDate(string[] row)
    {
        int first = Array.FindIndex(row, 0, Math.Min(row.Length, MostLabelColumns + 1), StampColumns.LooksLikeDate);
        return first >= 0 && StampColumns.LooksLikeDate(TableHead.Cell(row, first + 1)) ? first : -1;
    }

    private static bool IsTimeOrNumber(string cell) =>
        StampColumns.LooksLikeTime(cell) || TimeColumn.TryCount(cell, out _, out _);

    private static bool HoldsTimes(string[][] rows, int column, Func<string, bool> isTime) =>
        rows.Select(row => TableHead.Cell(row, column)).Distinct().Count(isTime) >= Fewest;
}
