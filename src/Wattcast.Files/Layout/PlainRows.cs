using System.Runtime.CompilerServices;

namespace Wattcast.Files;

/// <summary>
/// The quick way through a large CSV table with ISO 8601 stamps. Its blocks are parsed on all cores. A row is then
/// taken from there if it is plain, and <see cref="TableRows"/> has shown where rows with its labels go.
/// </summary>
internal sealed class PlainRows
{
    private readonly CsvCells cells;
    private readonly TableColumns columns;
    private readonly StampColumns stamps;
    private readonly LineMap lines;
    private readonly int[] inputSlots;
    private readonly Stack<ParsedBlock> spare = [];
    private readonly Dictionary<string, Part[]>.AlternateLookup<ReadOnlySpan<char>> known = new Dictionary<
        string,
        Part[]
    >().GetAlternateLookup<ReadOnlySpan<char>>();
    private ParsedBlock? current;

    public PlainRows(CsvCells cells, TableColumns columns, StampColumns stamps, NumberFormat numbers, RawTable table)
    {
        this.cells = cells;
        this.columns = columns;
        this.stamps = stamps;
        lines = table.Lines;
        inputSlots = [.. columns.Inputs.Select(input => table.InputSlot(input.Name))];
        int[] labels = [.. columns.Identity, .. columns.Channel, .. columns.Statuses, columns.Unit];
        var plain = new PlainColumns(
            columns.Names.Length,
            stamps.Reader.OnlyIsoColumn,
            [.. labels.Where(column => column >= 0).Distinct()],
            [.. columns.Loads, .. columns.Inputs.Select(input => input.Column)]
        );
        cells.Preparation = block =>
        {
            ParsedBlock parsed = spare.TryPop(out ParsedBlock? used) ? used : new(plain);
            DecimalMark? mark = numbers.Mark;
            return () => parsed.Fill(block, mark);
        };
    }

    /// <summary>After a title or a header, the same labels may mean something else.</summary>
    public void Forget() => known.Dictionary.Clear();

    /// <summary>Takes as many of the rows after the current one as it can.</summary>
    /// <param name="ofRow">Where the current row went, if every row with its labels goes there; otherwise null.</param>
    public void TakeFollowing(Part[]? ofRow)
    {
        if (cells.Prepared is not ParsedBlock { Rows: > 0 } block)
            return;
        if (block != current)
            Start(block);
        int row = cells.RowInBlock;
        if (ofRow is not null && block[row].IsPlain)
            known.TryAdd(block.Labels(row), ofRow);
        cells.Skip(Take(block, row + 1, lines.Number(cells.Line) + 1));
        lines.Number(cells.Line);
    }

    private void Start(ParsedBlock block)
    {
        if (current is not null)
            spare.Push(current);
        current = block;
        if (block.HasMidnight)
            stamps.Reader.NoteMidnight(0);
    }

    /// <summary>How many rows it took.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Take(ParsedBlock block, int first, int firstLine)
    {
        Part[]? parts = null;
        int row = first;
        for (; row < block.Rows && block[row].IsPlain; row++)
        {
            bool isLikeLast = parts is not null && block[row].LabelsStart == block[row - 1].LabelsStart;
            if (!isLikeLast && !known.TryGetValue(block.Labels(row), out parts))
                break;
            ReadOnlySpan<double> numbers = block.Numbers(row);
            for (int slot = 0; slot < parts!.Length; slot++)
            {
                RawSeries series = parts[slot].Rows;
                if (series.Fault is not null)
                    continue;
                series.Add(block[row].Stamp, firstLine + row - first, numbers[slot] * parts[slot].Scale);
                for (int input = 0; input < inputSlots.Length; input++)
                    series.SetInput(inputSlots[input], columns.Inputs[input].InOurUnit(numbers[parts.Length + input]));
            }
        }
        return row - first;
    }
}
