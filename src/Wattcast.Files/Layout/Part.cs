namespace Wattcast.Files;

/// <summary>
/// The values of one column, on the rows that share their labels. Parts are chosen or added to make series.
/// </summary>
/// <param name="Heading">The column's name.</param>
/// <param name="Identity">The cells that say which meter or area it is.</param>
/// <param name="Channel">The cells, and the block's title, that say what is measured.</param>
/// <param name="Rows">What was read.</param>
internal sealed record Part(string Heading, string[] Identity, string[] Channel, RawSeries Rows)
{
    /// <summary>Turns a cell's number into the unit of <see cref="Rows"/>.</summary>
    public double Scale { get; init; } = 1;

    /// <summary>Whether its labels say that it is something other than consumption.</summary>
    public bool IsRuledOut => Channel.Any(cell => LoadRanks.IsSomethingElse(new(cell)));

    public bool HasReadings => Rows.FirstReading != long.MaxValue;

    public static IEnumerable<(Stamp Stamp, int Line, int Row)> RowsOf(RawSeries series)
    {
        int row = 0;
        foreach (StampRun run in series.Runs)
        {
            for (int index = 0; index < run.Count; index++)
                yield return (run[index], run.Line + index * run.LineStep, row++);
        }
    }
}
