using System.Runtime.CompilerServices;
using nietras.SeparatedValues;

namespace Wattcast.Files;

/// <summary>The columns of a table whose rows are an ISO 8601 stamp, labels and numbers.</summary>
/// <param name="Width">How many cells a row has.</param>
/// <param name="Time">The stamp.</param>
/// <param name="Labels">All that decide where a row's numbers go, and whether they count.</param>
/// <param name="Numbers">The loads, and then the inputs.</param>
internal sealed record PlainColumns(int Width, int Time, int[] Labels, int[] Numbers);

/// <summary>
/// A block's stamps and numbers, parsed on any thread. A row with anything unusual in it is only marked as that.
/// </summary>
internal sealed class ParsedBlock(PlainColumns columns) : IPreparedBlock
{
    private const int FirstRows = 256;

    private readonly IsoStampRun stamps = new();
    private Row[] rows = new Row[FirstRows];
    private double[] numbers = []; // [row, column]
    private char[] labels = new char[FirstRows];

    public int Rows { get; private set; }

    /// <summary>Whether a stamp has had the time 00:00, in this block or an earlier one.</summary>
    public bool HasMidnight => stamps.HasMidnight;

    public ref readonly Row this[int row] => ref rows[row];

    public ReadOnlySpan<double> Numbers(int row) =>
        numbers.AsSpan(row * columns.Numbers.Length, columns.Numbers.Length);

    /// <summary>The row's labels as one text.</summary>
    public ReadOnlySpan<char> Labels(int row) => labels.AsSpan(rows[row].LabelsStart, rows[row].LabelsLength);

    /// <summary>Replaces what it held, in the same memory.</summary>
    /// <param name="block">The text.</param>
    /// <param name="mark">Null while the table has had only whole numbers.</param>
    public ParsedBlock Fill(CsvBlock block, DecimalMark? mark)
    {
        Rows = 0;
        try
        {
            using SepReader reader = block.Open();
            AddAll(reader, mark);
        }
        catch (NotSupportedException)
        {
            // A row is too long, which is told when its turn comes.
            Rows = -1;
        }
        return this;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddAll(SepReader reader, DecimalMark? mark)
    {
        while (reader.MoveNext())
            Add(reader.Current, mark);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(SepReader.Row cells, DecimalMark? mark)
    {
        if (Rows == rows.Length)
            Array.Resize(ref rows, 2 * Rows);
        ref Row row = ref rows[Rows];
        row = Rows > 0 ? rows[Rows - 1] : default;
        row.IsPlain =
            cells.ColCount == columns.Width
            && cells.LineNumberToExcl <= cells.LineNumberFrom + 1
            && stamps.TryParse(CsvBlock.Bare(cells[columns.Time].Span), out row.Stamp)
            && TryNumbers(cells, mark);
        if (row.IsPlain && !HasLabels(cells, Labels(Rows)))
            AddLabels(cells, ref row);
        Rows++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryNumbers(SepReader.Row cells, DecimalMark? mark)
    {
        int at = Rows * columns.Numbers.Length;
        if (at + columns.Numbers.Length > numbers.Length)
            Array.Resize(ref numbers, 2 * (at + columns.Numbers.Length));
        foreach (int column in columns.Numbers)
        {
            if (!NumberFormat.TryParseUsual(CsvBlock.Bare(cells[column].Span), mark, out numbers[at++]))
                return false;
        }
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool HasLabels(SepReader.Row cells, ReadOnlySpan<char> joined)
    {
        foreach (int column in columns.Labels)
        {
            ReadOnlySpan<char> label = cells[column].Span;
            if (joined.Length <= label.Length || joined[label.Length] != '\n' || !joined.StartsWith(label))
                return false;
            joined = joined[(label.Length + 1)..];
        }
        return true;
    }

    private void AddLabels(SepReader.Row cells, ref Row row)
    {
        row.LabelsStart += row.LabelsLength;
        int end = row.LabelsStart;
        foreach (int column in columns.Labels)
        {
            ReadOnlySpan<char> label = cells[column].Span;
            if (end + label.Length >= labels.Length)
                Array.Resize(ref labels, 2 * (end + label.Length));
            label.CopyTo(labels.AsSpan(end));
            end += label.Length;
            labels[end++] = '\n';
        }
        row.LabelsLength = end - row.LabelsStart;
    }

    /// <summary>Neighbours with the same labels have the same <see cref="LabelsStart"/>.</summary>
    internal struct Row
    {
        public Stamp Stamp;
        public int LabelsStart;
        public int LabelsLength;
        public bool IsPlain;
    }
}
