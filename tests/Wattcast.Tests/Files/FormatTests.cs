using System.Text;
using Parquet;
using Parquet.Schema;
using Wattcast.Files;
using Wattcast.Series;
using static Wattcast.Tests.Files.Exports;

namespace Wattcast.Tests.Files;

public sealed class FormatTests : FileTests
{
    public static TheoryData<string> Formats =>
        ["csv", "gzip", "zip", "json", "json lines", "json columns", "html", "xlsx", "parquet", "nem12", "espi"];

    [Theory]
    [MemberData(nameof(Formats))]
    public void A_format_is_known_by_its_content_packed_or_not(string format)
    {
        foreach (byte[] bytes in new[] { Named(format), Gzip(Named(format)), Zip(("x", Named(format))) })
        {
            LoadSeries series = Load(bytes);
            Assert.Equal([1.234, double.NaN, 3], series.Values.ToArray());
            Assert.Equal(format == "nem12" ? "2025-01-01T00:00:00+10:00" : "2025-01-01T00:00:00+00:00", Start(series));
        }
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void A_damaged_file_gives_a_series_or_a_clear_error(string format)
    {
        var random = new Random(7);
        byte[] whole = Named(format),
            likely = Utf8("\",;\n\r\t09-.:<>/[]{}e \0");
        for (int trial = 0; trial < 200; trial++)
        {
            List<byte> bytes = [.. whole];
            for (int edits = random.Next(1, 4); edits > 0 && bytes.Count > 0; edits--)
            {
                int at = random.Next(bytes.Count),
                    length = random.Next(Math.Min(40, bytes.Count - at) + 1),
                    kind = random.Next(5);
                if (kind == 0)
                    bytes.RemoveRange(at, length);
                else if (kind == 1)
                    bytes.InsertRange(random.Next(bytes.Count), bytes.GetRange(at, length));
                else
                    bytes[at] = kind == 2 ? (byte)random.Next(256) : likely[random.Next(likely.Length)];
            }
            Exception error = Record.Exception(() => Load([.. bytes]));
            Assert.True(error is null or WattcastException, $"Trial {trial}: {error}");
        }
    }

    [Fact]
    public void A_damaged_archive_is_never_read_in_part()
    {
        byte[] gzip = Gzip(Utf8(Csv)),
            zip = Zip(("a", Utf8(Csv)));
        zip[zip.AsSpan().IndexOf("1.234"u8)] = (byte)'7';
        Assert.All([gzip[..^9], zip], bytes => Assert.Contains("damaged", Refusal(bytes)));
        Assert.Equal(4, Load([.. gzip, .. Gzip(Utf8("2025-01-01T03:00Z,4\n"))]).Count);
    }

    [Fact]
    public void Input_past_a_limit_is_refused()
    {
        Assert.Contains("3 archives", Refusal(Gzip(Gzip(Gzip(Gzip(Utf8(Csv)))))));
        Assert.Contains("100,000 columns", Refusal(Utf8(new string(',', Limits.Columns + 1))));
        Assert.Contains("does not end", Refusal(Utf8(Csv + new string('1', 3 * Limits.LineLetters))));
        byte[] zip = Zip([.. Enumerable.Range(0, 5).Select(index => ($"{index}", Utf8(Csv)))]);
        for (int at = 0; zip.AsSpan(at).IndexOf("PK\u0001\u0002"u8) is >= 0 and int next; at += next + 1)
            zip[at + next + 27] = 0xF0;
        Assert.Contains("unpacked size", Refusal(zip));
    }

    [Fact]
    public void Two_lists_in_json_are_not_guessed_between() =>
        Assert.Contains(
            "\"in\", \"out\"",
            Refusal(Utf8("""{"in":[{"load":1},{"load":2}],"out":[{"load":1},{"load":2}]}"""))
        );

    [Fact]
    public void Parquet_is_written_and_read_across_row_groups()
    {
        double[] loads = [.. Enumerable.Range(0, 350_000).Select(row => row % 7 / 8.0)];
        Assert.True(Load(Exports.Parquet(loads)).Values.ToArray().SequenceEqual(loads));
    }

    [Fact]
    public async Task Parquet_stamps_with_no_zone_stay_local()
    {
        var stamp = new DateTimeDataField("a", DateTimeFormat.Timestamp, false, DateTimeTimeUnit.Nanos);
        DataField date = new DataField<DateOnly>("b"),
            time = new TimeDataField("c", TimeUnitPrecision.Micros),
            load = new DataField<float>("d");
        var file = new MemoryStream();
        CancellationToken token = TestContext.Current.CancellationToken;
        await using (
            var writer = await ParquetWriter.CreateAsync(new(stamp, date, time, load), file, cancellationToken: token)
        )
        {
            using ParquetRowGroupWriter group = writer.CreateRowGroup();
            await group.WriteAsync<DateTime>(
                stamp,
                new[] { new DateTime(2025, 1, 2, 2, 59, 59, 900) },
                cancellationToken: token
            );
            await group.WriteAsync<DateOnly>(date, new[] { new DateOnly(2025, 1, 2) }, cancellationToken: token);
            await group.WriteAsync<long>(time, new[] { 5_400_000_000 }, cancellationToken: token);
            await group.WriteAsync<float>(load, Enumerable.Repeat(0.1f, 1).ToArray(), cancellationToken: token);
        }
        Assert.Equal(["2025-01-02T03:00:00", "2025-01-02", "01:30:00", "0.1"], Rows(file.ToArray())[1]);
    }

    [Fact]
    public void Parquet_stamps_may_be_packed_as_deltas()
    {
        LoadSeries series = Load(DeltaParquet());
        Assert.Equal("1970-01-01T02:00:00+00:00", Start(series, 2));
        Assert.Equal([1, 2, 3], series.Values.ToArray());
    }

    [Theory]
    [InlineData("true", "2029-01-02")]
    [InlineData("1", "2029-01-02")]
    [InlineData("false", "2025-01-01")]
    public void A_workbook_may_count_from_1904(string flag, string date) =>
        Assert.StartsWith(date, Start(Load(Xlsx($"<workbookPr date1904='{flag}'/>"))));

    [Theory]
    [InlineData(-28_800, "360E2000", "America/Los_Angeles")]
    [InlineData(3600, "3E0E2000", "Europe/Berlin")]
    [InlineData(-25_200, "FFFFFFFF", "UTC-07")]
    public void Green_Button_describes_its_zone(int offset, string rule, string zone)
    {
        string local =
            "<entry><content><e:LocalTimeParameters><e:dstOffset>3600</e:dstOffset>"
            + $"<e:dstStartRule>{rule}</e:dstStartRule><e:tzOffset>{offset}</e:tzOffset>"
            + "</e:LocalTimeParameters></content></entry>";
        string feed = Feed(local, Meter(1, 1, 0, (NewYear, 1), (NewYear + 3600, 2)));
        Assert.Equal(zone, Load(Utf8(feed)).Zone.Id);
        Assert.Equal("Asia/Tokyo", Read(feed, In("Asia/Tokyo")).Zone.Id);
    }

    [Theory]
    [InlineData("Main\u00A0hall", "")]
    [InlineData("Main hall\0", "1 NUL byte")]
    public void An_unseen_character_does_not_split_a_series(string name, string note)
    {
        LoadSeries series = Read($"time,series,load|2025-01-01,{name},1|2025-01-02,Main hall,2");
        Assert.Equal(("Main hall", 2), (series.Name, series.Count));
        Assert.Contains(note, Said(series.Notices));
    }

    [Fact]
    public void A_NUL_in_place_of_a_digit_is_refused() =>
        Assert.Contains("not a number", Refusal(Utf8(Csv.Replace("1.234", "1\u00003"))));

    [Theory]
    [InlineData("Time,Load (kVAx)|2025-01-01,1|2025-01-02,2", "kVAx")]
    [InlineData("Time,Value,Unit|2025-01-01,1,Einh.|2025-01-02,2,Einh.", "Einh.")]
    public void A_unit_that_is_not_known_gets_a_warning(string text, string unit)
    {
        Assert.Contains($"\"{unit}\" is not a known unit", Said(Read(text).Notices, warnings: true));
        Assert.Empty(Said(Read(text, new() { Unit = LoadUnit.Parse("kWh") }).Notices, warnings: true));
    }

    [Fact]
    public void Only_a_guessed_code_page_is_told()
    {
        string text = "time,series,load\n2025-01-01,Süd,1\n2025-01-02,Süd,2";
        Assert.Contains("Windows-1252", Said(Load(Encoding.Latin1.GetBytes(text)).Notices));
        Assert.DoesNotContain("--encoding", Said(Load(Utf8(text)).Notices));
        Assert.Throws<OptionException>(() => Read(text, new() { Encoding = "runes" }));
    }

    [Fact]
    public void Nem12_adds_the_consumption_channels_of_each_meter()
    {
        static string Day(int value, int count) =>
            $"300,20250101{string.Concat(Enumerable.Repeat($",{value}", count))},A,,,\n";
        string text =
            "100,NEM12\n"
            + Channel("A", "B1", "kWh", 30)
            + Day(9, 48)
            + Channel("A", "E1", "KWH", 30)
            + Day(1, 48)
            + Channel("A", "E2", "Wh", 15)
            + Day(250, 96)
            + Channel("A", "Q1", "kVArh", 30)
            + Day(5, 48)
            + Channel("B", "E1", "kWh", 30);
        using LoadTable table = Open(new(), text + Day(2, 48) + "900");
        Assert.Equal(["A", "B"], table.Names);
        Assert.Equal(Enumerable.Repeat(1.5, 48), table.Series(0).Values.ToArray());
        Assert.Equal(9, Read(text, new() { Load = "B1" }).Values[0]);
        Assert.Contains("cut short", Said(Read(text).Notices, warnings: true));
        Assert.Contains("line 11: the day does not have 48 values", Refusal(Utf8(text + Day(2, 96))));
    }

    [Fact]
    public void Green_Button_leaves_out_export_and_parts_the_autumn_hours()
    {
        const long One = 1_541_318_400;
        string feed = Feed(
            Meter(1, 19, 0, (One, 9), (One + 3600, 9)),
            Meter(11, 1, 1, (One - 3600, 1), (One, 2), (One, 3), (One + 7200, 4))
        );
        Assert.Equal([10, 20, 30, 40], Load(Utf8(feed)).Values.ToArray());
        Assert.Contains("entity", Refusal(Utf8("<!DOCTYPE feed [<!ENTITY x '4'>]>" + feed.Replace(">4<", ">&x;<"))));
    }

    [Theory]
    [InlineData(65001, "Süd 東", "UTF-8")]
    [InlineData(1200, "Süd 東", "UTF-16")]
    [InlineData(1201, "Süd 東", "UTF-16")]
    [InlineData(1252, "Süd €", "Windows-1252")]
    [InlineData(1250, "Zużycie", "Windows-1250")]
    [InlineData(1251, "Потребление", "Windows-1251")]
    [InlineData(932, "実績(万kW)", "Shift-JIS")]
    public void An_encoding_needs_no_mark(int page, string name, string encoding)
    {
        byte[] bytes = (CodePagesEncodingProvider.Instance.GetEncoding(page) ?? Encoding.GetEncoding(page)).GetBytes(
            $"time;{name}\r\n1;2\r\n"
        );
        Assert.Equal(
            [(name, $"CSV, {encoding}, semicolons, in gzip")],
            CellSource.Open(new MemoryStream(Gzip(bytes)), "upload").Select(cells => (cells.Sample[0][1], cells.Format))
        );
    }

    [Fact]
    public void A_legacy_byte_far_into_the_file_is_read() =>
        Assert.Equal(
            ["Süd", "1"],
            Rows([
                .. Utf8(string.Concat(Enumerable.Repeat("north,1\n", 20_000))),
                .. Encoding.Latin1.GetBytes("Süd,1"),
            ])[^1]
        );

    [Theory]
    [InlineData("Meter 7, Main St, Town\n\nt;v\n1.1.2025 0:00;1,5\n1.1.2025 1:00;2,5\n")]
    [InlineData("sep=:\r\nt:v\r\n\"1.1.2025 1:00\":2,5")]
    [InlineData("t\tv\r1.1.2025 0:00\t1\r1.1.2025 1:00\t2,5\r")]
    [InlineData("\"t,v\"\r\n\"1.1.2025 1:00,\"\"2,5\"\"\"\r\n")]
    [InlineData("t,\"load\nin kW, mean\"\n=\"1.1.2025 1:00\", \"2,5\" \n")]
    [InlineData("t      v\n1.1.2025 0:00   1,5\n1.1.2025 1:00 2,5\n")]
    public void A_dialect_is_found(string text) => Assert.Equal(["1.1.2025 1:00", "2,5"], Rows(Utf8(text))[^1]);

    [Theory]
    [InlineData(';', "12.103,00|1.234", 1234.0)]
    [InlineData(';', "0.5|1.234", 1.234)]
    [InlineData(';', "987|1.234", 1234.0)]
    [InlineData(';', "1,234", 1.234)]
    [InlineData(',', "1.234", 1.234)]
    [InlineData(',', "1,234", 1234.0)]
    [InlineData(',', "0,139|1,234", 1.234)]
    [InlineData(';', "−1\u202F234,5", -1234.5)]
    [InlineData(';', "1'234.5e1", 12345.0)]
    [InlineData(';', "1,5|n/e", double.NaN)]
    [InlineData(';', "1,5|2,5|3.5", null)]
    [InlineData(';', "1,5|12 34", null)]
    public void The_last_number_is_read_as_its_table_writes_them(char separator, string cells, double? expected) =>
        Assert.Equal(
            expected,
            Numbers(separator, cells, null).TryParse(cells.Split('|')[^1], out double value) ? value : null
        );

    [Fact]
    public void An_open_mark_names_the_option()
    {
        Assert.Contains("--decimal", Assert.Throws<WattcastException>(() => Numbers(';', "1.234|2.345", null)).Message);
        Assert.True(Numbers(';', "1.234", DecimalMark.Comma).TryParse("1.234", out double value) && value == 1234);
        Assert.True(Numbers(';', "1|2", null).TryParse("2,5", out value) && value == 2.5);
    }

    private static NumberFormat Numbers(char separator, string cells, DecimalMark? mark)
    {
        using var table = new CsvCells("a", new StringReader($"t{separator}v\n")) { DecimalMark = mark };
        return NumberFormat.Detect(cells.Split('|'), table);
    }

    private static List<string[]> Rows(byte[] bytes)
    {
        List<string[]> rows = [];
        foreach (CellReader cells in CellSource.Open(new MemoryStream(bytes), "upload"))
        {
            while (cells.Next())
                rows.Add([.. Enumerable.Range(0, cells.Count).Select(column => cells[column].ToString())]);
        }
        return rows;
    }

    private string Refusal(byte[] bytes) => Assert.Throws<WattcastException>(() => Load(bytes)).Message;

    private LoadSeries Load(byte[] bytes)
    {
        string path = Path.Combine(Folder, "download.txt");
        File.WriteAllBytes(path, bytes);
        return LoadFile.Read(path, null, TestContext.Current.CancellationToken);
    }
}
