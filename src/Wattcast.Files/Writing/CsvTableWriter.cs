using System.Buffers;
using System.Text;

namespace Wattcast.Files;

internal sealed class CsvTableWriter : TextTableWriter
{
    // Semicolons and tabs are quoted too, since some spreadsheets split on them.
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");

    public CsvTableWriter(Stream stream, IReadOnlyList<TableColumn> columns)
        : base(stream, columns) =>
        Write(Encoding.UTF8.GetBytes(string.Join(',', columns.Select(column => Escape(column.Name))) + "\n"));

    protected override ReadOnlySpan<byte> Missing => [];

    protected override ReadOnlySpan<byte> TimeQuote => [];

    protected override ReadOnlySpan<byte> RowEnd => "\n"u8;

    protected override void BeginCell(int index) => Write(index > 0 ? ","u8 : []);

    protected override byte[] Encode(string text) => Encoding.UTF8.GetBytes(Escape(text));

    private static string Escape(string text)
    {
        text = FormulaGuard.Add(text);
        return text.AsSpan().ContainsAny(NeedQuotes)
            ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : text;
    }
}
