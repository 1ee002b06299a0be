using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Unicode;

namespace Wattcast.Files;

/// <summary>An array of objects, one to a line.</summary>
internal sealed class JsonTableWriter(Stream stream, IReadOnlyList<TableColumn> columns)
    : TextTableWriter(stream, columns)
{
    private static readonly JavaScriptEncoder Encoder = JavaScriptEncoder.Create(UnicodeRanges.All);

    private readonly byte[][] keys = [.. columns.Select(column => (byte[])[.. Quote(column.Name), (byte)':'])];
    private bool hasRows;

    protected override ReadOnlySpan<byte> Missing => "null"u8;

    protected override ReadOnlySpan<byte> TimeQuote => "\""u8;

    protected override ReadOnlySpan<byte> RowEnd => "}"u8;

    public override void Complete()
    {
        Write(hasRows ? "\n]\n"u8 : "[]\n"u8);
        base.Complete();
    }

    protected override void BeginCell(int index)
    {
        Write(
            index > 0 ? ","u8
            : hasRows ? ",\n{"u8
            : "[\n{"u8
        );
        Write(keys[index]);
        hasRows = true;
    }

    protected override byte[] Encode(string text) => Quote(text);

    private static byte[] Quote(string text) =>
        [(byte)'"', .. JsonEncodedText.Encode(text, Encoder).EncodedUtf8Bytes, (byte)'"'];
}
