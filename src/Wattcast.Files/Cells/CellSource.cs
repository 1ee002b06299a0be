using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>
/// Finds the tables in a file by its content. Archives are unpacked as they are read, never to a path.
/// </summary>
internal sealed partial class CellSource(Encoding? given)
{
    // What all the archives of one file declare.
    private long unpacked;
    private int members;

    /// <summary>
    /// A reader for each sheet or archive member that holds data. Each is disposed of when the next is asked for.
    /// </summary>
    public static IEnumerable<CellReader> Open(string path, ReadOptions? options = null)
    {
        Stream? piped = path == "-" ? options?.StandardInput?.Invoke() : null;
        using Stream stream = options?.Content?.Invoke() ?? piped ?? ByteSource.OpenFile(path);
        foreach (CellReader cells in Open(stream, piped is null ? path : "standard input", options))
            yield return cells;
    }

    /// <summary>The stream stays open, and need not seek. The name is only for messages.</summary>
    public static IEnumerable<CellReader> Open(Stream stream, string name, ReadOptions? options = null)
    {
        bool any = false;
        var source = new CellSource(options?.Encoding is { } named ? CodePages.Find(named) : null);
        foreach (CellReader cells in source.Tables(new(name, stream), 0))
        {
            using (cells)
            {
                cells.DecimalMark = options?.DecimalMark;
                if (
                    cells is not EspiFeed
                    && cells.Sample.Count < CellReader.SampleRows
                    && cells.Sample.All(row => row.All(cell => cell.Length == 0))
                )
                    continue;
                any = true;
                yield return cells;
            }
        }
        if (!any)
            throw new WattcastException(
                $"{name} is empty, or holds no table. "
                    + "It needs a header such as time,load and then a row for each reading."
            );
    }

    private static IEnumerable<CellReader> Within(string container, IEnumerable<CellReader> tables) =>
        tables.Select(cells =>
        {
            cells.Format += $", in {container}";
            return cells;
        });

    private IEnumerable<CellReader> Text(ByteSource bytes, bool isMember)
    {
        var (encoding, encodingName) = given is null ? TextSource.Detect(bytes.Head) : (given, given.WebName);
        return Text(bytes, encoding, encodingName, isMember)
            .Select(cells =>
            {
                cells.DetectedEncoding = given is null ? encoding : null;
                return cells;
            });
    }

    // DOS ends text with 1A, and a logger that loses power leaves zeros in it.
    private static bool IsBinary(ReadOnlySpan<char> start)
    {
        start = start.TrimEnd("\0\u001A");
        return start.StartsWith("%PDF")
            || start.ContainsAnyInRange('\u0001', '\b')
            || start.Count('\0') * 4 > start.Length;
    }

    private static IEnumerable<CellReader> Text(ByteSource bytes, Encoding encoding, string encodingName, bool isMember)
    {
        // The head may end within a letter, which must not count as a stray legacy byte.
        Encoding ofHead = encoding.CodePage == Encoding.UTF8.CodePage ? Encoding.UTF8 : encoding;
        string start = ofHead.GetString(bytes.Head).TrimStart('\uFEFF').TrimStart();
        if (IsBinary(start))
        {
            return isMember
                ? []
                : throw new WattcastException(
                    $"{bytes.Name} is not CSV text, a workbook, Parquet, JSON, XML, gzip or zip. "
                        + "Export the readings as CSV."
                );
        }
        if (JsonStart().Match(start) is { Success: true } json)
        {
            string text = Whole();
            if (json.Groups["callback"].Success)
                text = text[(text.IndexOf('(') + 1)..].TrimEnd().TrimEnd(';').TrimEnd(')');
            return [new ListedCells(bytes.Name, "JSON", JsonRows.Read(bytes.Name, Encoding.UTF8.GetBytes(text)))];
        }
        if (!MarkupStart().IsMatch(start))
            return [new CsvCells(bytes.Name, TextSource.Open(bytes, encoding), encodingName)];
        if (
            start.Contains(EspiFeed.Namespace, StringComparison.Ordinal)
            && !start.Contains("XSL/Transform", StringComparison.Ordinal)
        )
            return [new EspiFeed(bytes.Name, TextSource.Open(bytes, encoding), isMember)];
        string[] tables = [.. MarkupRows.Tables(Whole())];
        if (tables.Length == 0 && !isMember)
            throw new WattcastException(
                $"{bytes.Name} is a web page with no table, or XML that is not Green Button. "
                    + "Export the readings as CSV."
            );
        return tables.Select(
            (table, index) =>
                new ListedCells(
                    tables.Length > 1 ? $"{bytes.Name}, table {Wording.Number(index + 1)}" : bytes.Name,
                    "HTML or Excel XML",
                    MarkupRows.Read(table)
                )
        );

        string Whole()
        {
            using TextReader text = TextSource.Open(bytes.InMemory(), encoding);
            return text.ReadToEnd();
        }
    }

    // A CSV header may start with [Time] or <Date>. JSONP wraps its value in a call.
    [GeneratedRegex(@"^(?<callback>(/\*\*/\s*)?[\w$.]+\(\s*)?(\{\s*[""}]|\[\s*[\[{\]])")]
    private static partial Regex JsonStart();

    [GeneratedRegex(
        @"^<([?!]|(\w+:)?(html|head|body|meta|style|table|div|feed|entry|workbook)\b|[^>]*xmlns)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex MarkupStart();

    private IEnumerable<CellReader> Tables(ByteSource bytes, int depth) =>
        bytes.Head switch
        {
            _ when depth > Limits.Nesting => throw new WattcastException(
                $"{bytes.Name} is past the limit of {Wording.Count(Limits.Nesting, "archive")} within each "
                    + "other. Unpack it first."
            ),
            _ when bytes.Head.StartsWith(GzipCheck.Magic) => Within("gzip", Gzip(bytes, depth)),
            [(byte)'P', (byte)'K', 3, 4, _, ..] or [(byte)'P', (byte)'K', 5, 6, ..] => Zip(bytes, depth),
            [0xD0, 0xCF, 0x11, 0xE0, ..] => Workbook.Sheets(bytes.Name, "xls", bytes.Seekable()),
            [(byte)'P', (byte)'A', (byte)'R', (byte)'1', < 0x20, ..] =>
            [
                new ListedCells(bytes.Name, "Parquet", ParquetRows.Read(bytes.Name, bytes.Seekable())),
            ],
            _ => Text(bytes, isMember: members > 0),
        };

    private IEnumerable<CellReader> Gzip(ByteSource bytes, int depth)
    {
        var check = new GzipCheck();
        using var gzip = new GZipStream(new ByteSource(bytes.Name, bytes, check.Packed), CompressionMode.Decompress);
        foreach (CellReader cells in Tables(new(bytes.Name, gzip, check), depth + 1))
            yield return cells;
    }

    private IEnumerable<CellReader> Zip(ByteSource bytes, int depth)
    {
        Stream stream = bytes.Seekable();
        using ZipArchive zip = Damage.Guard(bytes.Name, "zip", () =>
            new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true)
        );
        ZipArchiveEntry[] entries = Damage.Guard(bytes.Name, "zip", () =>
            zip.Entries.Where(entry => entry.Length != 0).ToArray()
        );
        if ((members += entries.Length) > Limits.Members)
            throw new WattcastException(
                $"{bytes.Name} is over the limit of {Wording.Count(Limits.Members, "member")}. Split it."
            );
        if (
            Array.Exists(entries, entry =>
                (ulong)entry.Length > Limits.Bytes || (unpacked += entry.Length) > Limits.Bytes
            )
        )
            throw Limits.TooLarge(bytes.Name, Limits.Bytes, "unpacked size");
        if (Array.Exists(entries, entry => entry.IsEncrypted))
            throw new WattcastException($"{bytes.Name} has a password. Unpack it, and name the files.");
        if (zip.GetEntry("mimetype") is not null && zip.GetEntry("content.xml") is not null)
            throw new WattcastException($"{bytes.Name} is an OpenDocument file. Save it as xlsx or CSV.");
        bool isWorkbook = Array.Exists(entries, entry =>
            entry.FullName.ToUpperInvariant() is "XL/WORKBOOK.XML" or "XL/WORKBOOK.BIN"
        );
        // All of a workbook but its sheets is held in memory.
        if (
            isWorkbook
            && Array.Exists(entries, entry =>
                entry.Length > Limits.HeldBytes && !entry.Name.StartsWith("sheet", StringComparison.Ordinal)
            )
        )
            throw Limits.TooLarge(bytes.Name, Limits.HeldBytes, "a workbook's text");
        bool lacks1904 = isWorkbook && Damage.Guard(bytes.Name, "xlsx", () => Workbook.SpellsOut1904(entries));
        stream.Position = 0;
        foreach (
            CellReader cells in isWorkbook
                ? Workbook.Sheets(bytes.Name, "xlsx", stream, lacks1904)
                : Members(bytes.Name, entries, depth)
        )
            yield return cells;
    }

    private IEnumerable<CellReader> Members(string archive, ZipArchiveEntry[] entries, int depth)
    {
        foreach (ZipArchiveEntry entry in entries.OrderBy(entry => entry.FullName, StringComparer.Ordinal))
        {
            string name = $"{archive}, member {Wording.Quote(entry.FullName)}";
            using Stream member = Damage.Guard(name, "zip", entry.Open);
            foreach (CellReader cells in Within("zip", Tables(new(name, member, new ZipCheck(entry.Crc32)), depth + 1)))
                yield return cells;
        }
    }
}
