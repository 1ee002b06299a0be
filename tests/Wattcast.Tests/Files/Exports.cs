using System.IO.Compression;
using System.Text;
using NodaTime;
using Wattcast.Files;

namespace Wattcast.Tests.Files;

/// <summary>Generated files in each format.</summary>
internal static class Exports
{
    /// <summary>2025-01-01T00:00Z.</summary>
    public const long NewYear = 1_735_689_600;

    public const string Csv = "time,load\n2025-01-01T00:00Z,1.234\n2025-01-01T01:00Z,\n2025-01-01T02:00Z,3\n";

    public static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    /// <summary>Each holds the readings of <see cref="Csv"/>.</summary>
    public static byte[] Named(string format) =>
        format switch
        {
            "csv" => Utf8(Csv),
            "gzip" => Gzip(Utf8(Csv)),
            "zip" => Zip(
                ("../b", Gzip(Utf8("time,load\n2025-01-01T02:00Z,3"))),
                ("logo", [1, 2, 0]),
                ("a", Utf8(Csv[..Csv.LastIndexOf("2025-", StringComparison.Ordinal)]))
            ),
            "json" => Utf8(
                """
                {"links":[{"a":1}],"data":{"rows":[{"time":"2025-01-01T00:00Z","load":1.234},{"time":"2025-01-01T01:00Z"},
                {"load":3,"time":"2025-01-01T02:00Z"}]}}
                """
            ),
            "json lines" => Utf8(
                """
                {"time":"2025-01-01T00:00Z","load":1.234}
                {"time":"2025-01-01T01:00Z","load":null}
                {"time":"2025-01-01T02:00Z","load":"3"}

                """
            ),
            "json columns" => Utf8(
                """{"time":["2025-01-01T00:00Z","2025-01-01T01:00Z","2025-01-01T02:00Z"],"load":[1.234,null,3]}"""
            ),
            "html" => Utf8(
                "<html><table><tr><th>time<th><b>load</b><tr><td>2025-01-01T00:00Z<td>1.234<tr><td>2025-01-01T01:00Z<td>&nbsp;"
                    + "<tr><td>2025-01-01T02:00Z</td><td>3</td></tr></table>"
            ),
            "xlsx" => Xlsx(),
            "parquet" => Parquet([1.234, double.NaN, 3]),
            "nem12" => Utf8(
                $"100,NEM12\n{Channel("A", "E1", "kWh", 60)}300,20250101,1.234,9,3{string.Concat(Enumerable.Repeat(",0", 21))},V\n"
                    + "400,2,2,N\n400,4,24,N\n900\n"
            ),
            _ => Utf8(Feed(Meter(1, 1, -3, (NewYear, 1234), (NewYear + 3600, null), (NewYear + 7200, 3000)))),
        };

    public static string Channel(string meter, string suffix, string unit, int minutes) =>
        $"200,{meter},E1,1,{suffix},N1,9,{unit},{minutes},\n";

    public static string Feed(params string[] meters) =>
        $"<feed xmlns='http://www.w3.org/2005/Atom' xmlns:e='http://naesb.org/espi'>{string.Concat(meters)}</feed>";

    public static string Meter(int id, int flow, int power, params (long Start, int? Value)[] readings) =>
        $"""
        <entry><link rel='self' href='/m/{id}'/><link rel='related' href='/t/{id}'/><content><e:MeterReading/></content></entry>
        <entry><link rel='self' href='/t/{id}'/><content><e:ReadingType><e:flowDirection>{flow}</e:flowDirection>
        <e:powerOfTenMultiplier>{power}</e:powerOfTenMultiplier><e:uom>72</e:uom></e:ReadingType></content></entry>
        <entry><link rel='up' href='/m/{id}/b'/><content><e:IntervalBlock>{string.Concat(readings.Select(reading =>
            $"<e:IntervalReading><e:cost>7</e:cost><e:timePeriod><e:duration>3600</e:duration><e:start>{reading.Start}</e:start>" +
            $"</e:timePeriod><e:value>{reading.Value}</e:value></e:IntervalReading>"))}</e:IntervalBlock></content></entry>
        """;

    public static byte[] Gzip(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
            gzip.Write(bytes);
        return packed.ToArray();
    }

    public static byte[] Zip(params (string Name, byte[] Bytes)[] members)
    {
        var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach (var (name, bytes) in members)
            {
                ZipArchiveEntry entry = zip.CreateEntry(name, CompressionLevel.NoCompression);
                entry.LastWriteTime = DateTimeOffset.FromUnixTimeSeconds(NewYear);
                using Stream member = entry.Open();
                member.Write(bytes);
            }
        }
        return packed.ToArray();
    }

    public static byte[] Parquet(double[] loads)
    {
        var file = new MemoryStream();
        var table = TableWriter.Create(
            file,
            TableFormat.FromPath("a.parquet"),
            [TableColumn.Time("time"), TableColumn.Text("series"), TableColumn.Exact("load")]
        );
        foreach (var (hour, load) in loads.Index())
        {
            table.Time(Instant.FromUnixTimeSeconds(NewYear + 3600L * hour).WithOffset(Offset.FromHours(2)));
            table.Text("Süd");
            table.Number(load);
            table.EndRow();
        }
        table.Complete();
        return file.ToArray();
    }

    /// <summary>
    /// Three hours from 1970, as milliseconds in DELTA_BINARY_PACKED, and their loads. Parquet.Net cannot write it.
    /// </summary>
    public static byte[] DeltaParquet()
    {
        // Thrift's compact form: a field starts with the step in its number and its type, and integers are doubled.
        static string Page(string data) =>
            $"1500 15{data.Length:X2} 15{data.Length:X2} 2C 1506 150A 1506 1506 0000 {data}";
        static string Chunk(string name, int start, int length) =>
            $"26{2 * start:X2} 1C 1504 19150A 191804{name} 1500 1606"
            + $"16{2 * length:X2} 16{2 * length:X2} 26{2 * start:X2} 0000";
        static byte[] Bytes(string hex) => Convert.FromHexString(hex.Replace(" ", ""));
        string time = Convert.ToHexString("time"u8);
        string load = Convert.ToHexString("load"u8);
        // Blocks of 128 in 4 parts, 3 values, the first, the least step, and no bits for the rest.
        byte[] times = Bytes(Page("8001040300" + "80BAB703" + "00000000"));
        byte[] loads = Bytes(Page("8001040302" + "02" + "00000000"));
        string schema = $"193C 480173 1504 00 1504 2500 1804{time} 2512 00 1504 2500 1804{load} 00";
        string chunks = Chunk(time, 4, times.Length) + Chunk(load, 4 + times.Length, loads.Length);
        byte[] footer = Bytes($"1502 {schema} 1606 191C 192C {chunks} 1600 1606 0000");
        return [.. "PAR1"u8, .. times, .. loads, .. footer, (byte)footer.Length, 0, 0, 0, .. "PAR1"u8];
    }

    // The stamps are a little short of the hour, as dragging a formula down leaves them. The last load is text.
    public static byte[] Xlsx(string properties = "")
    {
        const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
        const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        static string Text(string place, string text) => $"<c r='{place}' t='inlineStr'><is><t>{text}</t></is></c>";
        return Zip(
            (
                "xl/workbook.xml",
                Utf8(
                    $"<workbook {Main} xmlns:r='{Relations}'>{properties}"
                        + "<sheets><sheet name='a' sheetId='1' r:id='s'/></sheets></workbook>"
                )
            ),
            (
                "xl/_rels/workbook.xml.rels",
                Utf8(
                    "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                        + $"<Relationship Id='s' Type='{Relations}/worksheet' Target='worksheets/sheet1.xml'/></Relationships>"
                )
            ),
            (
                "xl/styles.xml",
                Utf8(
                    $"<styleSheet {Main}><cellXfs><xf numFmtId='0'/><xf numFmtId='22' applyNumberFormat='1'/></cellXfs></styleSheet>"
                )
            ),
            (
                "xl/worksheets/sheet1.xml",
                Utf8(
                    $"<worksheet {Main}><sheetData><row r='1'>{Text("A1", "time")}{Text("B1", "load")}</row>"
                        + "<row r='2'><c r='A2' s='1'><v>45658</v></c><c r='B2'><v>1.234</v></c></row><row r='3'><c r='A3' s='1'><v>45658.041666</v></c></row>"
                        + $"<row r='4'><c r='A4' s='1'><v>45658.083333</v></c>{Text("B4", "3")}</row></sheetData></worksheet>"
                )
            )
        );
    }
}
