using System.Text.RegularExpressions;
using nietras.SeparatedValues;

namespace Wattcast.Files;

/// <summary>Separated text.</summary>
internal sealed partial class CsvCells : CellReader
{
    private readonly CsvText text;
    private readonly char separator;
    private SepReader? reader;

    public CsvCells(string name, TextReader text, string encoding = "text")
        : base(name, "CSV")
    {
        var lines = new CsvText(name, text);
        (this.text, separator, Format) = (lines, lines.Dialect.Separator, $"CSV, {encoding}, {lines.Dialect}");
    }

    public override char? Separator => separator;

    public override long Nuls => text.Nuls;

    public override void Dispose()
    {
        reader?.Dispose();
        text.Dispose();
    }

    protected override ReadOnlySpan<char> Cell(int column)
    {
        ReadOnlySpan<char> cell = reader!.Current[column].Span.Trim();
        return cell is [.., '"'] ? Unquote(cell) : cell;
    }

    protected override int ReadRow()
    {
        if (!Advance())
            return -1;
        SepReader.Row row = reader!.Current;
        // A stray quote would otherwise swallow the rows up to the next one.
        if (row.LineNumberToExcl > row.LineNumberFrom + 1 && HoldsRows(row.Span))
            throw RowError(
                "a quotation mark is not closed on this line. "
                    + "Close it or remove it, and check that the file is CSV text."
            );
        return row.ColCount;
    }

    // Excel's ="007" keeps a cell as text.
    private static ReadOnlySpan<char> Unquote(ReadOnlySpan<char> cell)
    {
        if (cell is ['"', .. var inner, '"'])
            cell = (
                inner.Contains('"') ? inner.ToString().Replace("\"\"", "\"", StringComparison.Ordinal) : inner
            ).Trim();
        return cell is ['=', '"', .. var kept, '"'] ? kept.Trim() : cell;
    }

    [GeneratedRegex("[0-9][-/.:][0-9]+[-/.][0-9]|[0-9]:[0-9]{2}|[0-9]{8}")]
    private static partial Regex Time();

    /// <summary>
    /// Whether a quote is never closed, or a line that starts within one has the looks of a row of readings.
    /// </summary>
    private bool HoldsRows(ReadOnlySpan<char> row)
    {
        bool isQuoted = false;
        foreach (ReadOnlySpan<char> line in row.EnumerateLines())
        {
            int end = line.IndexOf('"');
            ReadOnlySpan<char> within = end < 0 ? line : line[..end];
            if (isQuoted && within.Contains(separator) && Time().IsMatch(within))
                return true;
            isQuoted ^= line.Count('"') % 2 == 1;
        }
        return isQuoted;
    }

    private bool Advance()
    {
        try
        {
            reader ??= new SepReaderOptions(new Sep(separator)) { HasHeader = false, DisableColCountCheck = true }.From(
                text
            );
            return reader.MoveNext();
        }
        catch (NotSupportedException)
        {
            throw RowError($"{Limits.TooLong} Look for an unclosed quotation mark, and check that it is CSV.");
        }
    }
}
