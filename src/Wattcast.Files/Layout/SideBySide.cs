using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>Parts tables that share their rows, each with times of its own under the same heading.</summary>
internal static class SideBySide
{
    private const int ColumnsSearched = 8;

    /// <summary>Those of consumption at the shortest step. Null if there is just one table.</summary>
    public static CellReader[]? Tables(
        CellReader cells,
        ReadOptions options,
        RawTable table,
        CancellationToken cancellationToken
    )
    {
        if (TableHead.Find(cells.Sample, options) is not { HeaderLine: > 0, Rows: [var example, ..] } head)
            return null;
        int time = Array.FindIndex(example, 0, Math.Min(ColumnsSearched, example.Length), StampColumns.LooksLikeDate);
        if (
            time < 0
            || cells.Sample.Take(head.Skip).LastOrDefault(row => row.Skip(time + 1).Any(cell => cell != ""))
                is not { } header
        )
            return null;
        int[] times =
        [
            .. Enumerable
                .Range(time, header.Length - time)
                .Where(column => Stem(header[column]) == Stem(header[time]))
                .Where(column => StampColumns.LooksLikeDate(TableHead.Cell(example, column))),
        ];
        if (times.Length < 2)
            return null;
        int[] edges = [.. times.Select(column => column - time), header.Length];
        Block[] all = [.. edges.Zip(edges.Skip(1), (first, end) => new Block(first, end))];
        if (!all.All(block => block.Of(example).Any(IsValue)) || head.Rows.All(row => SharesTimes(row, all)))
            return null;

        Block[] kept = Choose(all, cells.Sample.Take(head.Skip).ToArray(), head.Rows, options.Load);
        string others = string.Join(" and ", all.Except(kept));
        if (others != "")
            table.Note(
                new(
                    NoticeKind.Assumed,
                    "tables_beside_left_out",
                    $"Tables stand side by side. Left out {others}, with a longer step or another quantity.",
                    [("columns", others)]
                )
            );
        List<string[]> rows = cells.Hold(cancellationToken);
        return [.. kept.Select(block => ListedCells.From(cells, $"{cells.Name}, {block}", rows.Select(block.Of)))];
    }

    private static Block[] Choose(Block[] all, string[][] above, string[][] rows, string? load)
    {
        IEnumerable<string> Headings(Block block) => above.SelectMany(block.Of);
        bool IsNamed(Block block) => Headings(block).Contains(load, StringComparer.OrdinalIgnoreCase);
        bool IsLoad(Block block) =>
            Headings(block).Any(cell => LoadRanks.Of(new(cell)) == LoadRank.Consumption)
            || !Headings(block).Any(cell => LoadRanks.IsSomethingElse(new(cell)));
        Block[] wanted =
            all.Any(IsNamed) ? Array.FindAll(all, IsNamed)
            : all.Any(IsLoad) ? Array.FindAll(all, IsLoad)
            : all;
        return [.. wanted.GroupBy(block => Step(block, rows)).MinBy(same => same.Key)!];
    }

    // The commonest seconds from one time of day to the next; a day if they are all the same.
    private static int Step(Block block, string[][] rows)
    {
        int[] seconds =
        [
            .. rows.Select(row => block.Of(row).Select(SecondOfDay).FirstOrDefault(second => second >= 0)),
        ];
        return seconds
            .Zip(seconds.Skip(1), (one, next) => Math.Abs(next - one))
            .Where(step => step > 0)
            .CountBy(step => step)
            .OrderByDescending(count => count.Value)
            .Select(count => count.Key)
            .FirstOrDefault(TimeGrid.SecondsPerDay);
    }

    private static int SecondOfDay(string cell) =>
        StampText.TryParse(cell, new(), out StampParts parts) ? parts.Seconds : -1;

    private static bool IsValue(string cell) => TableHead.StartsWithDigit(cell) && !StampColumns.LooksLikeTime(cell);

    private static bool SharesTimes(string[] row, Block[] all) =>
        all.DistinctBy(block => string.Join('|', block.Of(row).Where(StampColumns.LooksLikeTime))).Count() == 1;

    // pandas and spreadsheets number a heading that comes again.
    private static string Stem(string heading) => string.Concat(heading.Where(char.IsLetter));

    private sealed record Block(int First, int End)
    {
        public string[] Of(string[] row) => row[Math.Min(First, row.Length)..Math.Min(End, row.Length)];

        public override string ToString() => FormattableString.Invariant($"columns {First + 1} to {End}");
    }
}
