namespace Wattcast.Series.Peaks;

/// <summary>The intervals of a forecast that start on one local day.</summary>
/// <param name="Start">The first of them, counted from the forecast's first.</param>
/// <param name="Count">How many there are.</param>
internal readonly record struct DayPart(int Start, int Count)
{
    public int End => Start + Count;

    public static DayPart[] Split(TimeGrid grid, int first, int count)
    {
        List<DayPart> parts = [];
        for (int start = 0, end = 1; start < count; start = end++)
        {
            int day = grid.Clock(first + start).Day;
            while (end < count && grid.Clock(first + end).Day <= day)
                end++;
            parts.Add(new(start, end - start));
        }
        return [.. parts];
    }

    /// <summary>The local hour of each interval, for a forecast that starts at <paramref name="first"/>.</summary>
    public int[] Hours(TimeGrid grid, int first) =>
        [.. Enumerable.Range(first + Start, Count).Select(index => grid.Clock(index).Hour)];
}
