namespace Wattcast.Files;

/// <summary>
/// A row whose stamp has no offset, at a time that the clock shows twice. Both moments are Unix seconds.
/// </summary>
internal readonly record struct AmbiguousRow(int Row, long Earlier, long Later, double Load, bool IsMarked);

/// <summary>Tells the two passes of the repeated autumn hour apart by the order of their rows.</summary>
internal static class RepeatedHour
{
    /// <param name="rows">Those of one clock change, oldest first as far as the file shows.</param>
    /// <param name="moments">Of all the series' rows, by row.</param>
    /// <param name="direction">1 if the file runs from old to new, and -1 if from new to old.</param>
    public static IEnumerable<Moment> Resolve(AmbiguousRow[] rows, Moment[] moments, int direction)
    {
        if (rows.Zip(rows.Skip(1)).All(pair => pair.First.Earlier < pair.Second.Earlier))
        {
            // Each time appears once, as with steps of some hours. It is the second pass only if that keeps the
            // neighbours' spacing.
            bool second = KeepsSpacing(rows[0], moments, -direction)
                ?? KeepsSpacing(rows[^1], moments, direction)
                ?? false;
            return rows.Select(row => new Moment(second ? row.Later : row.Earlier, row.Row));
        }

        // Where the clock steps back just once, that is the change, even if some rows are missing.
        int[] stepsBack =
        [
            .. Enumerable.Range(1, rows.Length - 1).Where(index => rows[index].Earlier < rows[index - 1].Earlier),
        ];
        return stepsBack is [int change]
            ? rows.Select((row, index) => new Moment(index < change ? row.Earlier : row.Later, row.Row))
            : rows.GroupBy(row => row.Earlier).SelectMany(same => ByOccurrence([.. same]));
    }

    // Null if there are not two rows on that side.
    private static bool? KeepsSpacing(AmbiguousRow row, Moment[] moments, int side) =>
        (uint)(row.Row + 2 * side) < moments.Length
            ? row.Later - moments[row.Row + side].Seconds
                == moments[row.Row + side].Seconds - moments[row.Row + 2 * side].Seconds
            : null;

    // Rows may be repeated as well, so one with the first row's load is a copy of it, unless no other load is given.
    private static IEnumerable<Moment> ByOccurrence(AmbiguousRow[] rows)
    {
        bool allEqual = rows.All(row => row.Load.Equals(rows[0].Load));
        return rows.Select(
            (row, index) =>
                new Moment(
                    (allEqual ? index % 2 == 0 : row.Load.Equals(rows[0].Load)) ? row.Earlier : row.Later,
                    row.Row
                )
        );
    }
}
