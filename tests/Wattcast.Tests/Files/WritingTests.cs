using System.Globalization;
using System.Text;
using System.Text.Json;
using CsCheck;
using NodaTime;
using Wattcast.Archives;
using Wattcast.Files;
using Wattcast.Series;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Files;

public sealed class WritingTests : FileTests
{
    private static readonly TableColumn[] Columns =
    [
        TableColumn.Text("series"),
        TableColumn.Time("time"),
        TableColumn.Number("load"),
    ];
    private static readonly OffsetDateTime Noon = new LocalDateTime(2025, 6, 4, 12, 0).WithOffset(Offset.FromHours(2));

    [Theory]
    [InlineData(0.1 + 0.2, "0.3")]
    [InlineData(-1234.56789012, "-1234.5679")]
    [InlineData(0.000012345678912, "0.000012345679")]
    [InlineData(9.999999999, "10")]
    [InlineData(12345678912.3, "12345678912")]
    [InlineData(-0.0, "0")]
    [InlineData(1.5e-20, "1.5E-20")]
    [InlineData(double.NaN, "")]
    public void Numbers_have_eight_digits(double value, string text) =>
        Assert.Equal($"series,time,load\na,2025-06-04T12:00:00+02:00,{text}\n", Table(TableFormat.Csv, "a", value));

    [Fact]
    public void Times_and_numbers_agree_with_the_slow_way() =>
        Gen.Select(Gen.Long[0, 4_000_000_000], Gen.Int[-56, 56], Gen.Double[-20, 20])
            .ForAll(
                (seconds, quarters, exponent) =>
                {
                    OffsetDateTime time = Instant
                        .FromUnixTimeSeconds(seconds)
                        .WithOffset(Offset.FromSeconds(quarters * 900));
                    double value = Math.Pow(10, exponent);
                    byte[] text = new byte[CellText.MostBytes];
                    Assert.Equal(TimeText.Iso(time), Encoding.UTF8.GetString(text, 0, CellText.Time(time, text)));
                    Assert.Equal(
                        value,
                        double.Parse(text.AsSpan(0, CellText.Rounded(value, text)), CultureInfo.InvariantCulture),
                        value * 5.1e-8
                    );
                    Assert.Equal(
                        value,
                        double.Parse(text.AsSpan(0, CellText.Exact(value, text)), CultureInfo.InvariantCulture)
                    );
                },
                cases: 2000
            );

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("@a,\"b\"", "\"'@a,\"\"b\"\"\"")]
    [InlineData("Zürich", "Zürich")]
    public void A_name_stays_text_and_reads_back(string name, string cell)
    {
        string csv = Table(TableFormat.Csv, name, 1, 2);
        Assert.StartsWith(cell + ",2025", csv.Split('\n')[1]);
        Assert.Equal(name, Read(csv).Name);
    }

    [Fact]
    public void Json_is_an_array_of_objects()
    {
        JsonElement rows = JsonElement.Parse(Table(TableFormat.FromPath("out.JSON"), "a\"\n", 1.5, double.NaN));
        Assert.Equal(
            ("a\"\n", 1.5),
            (rows[0].GetProperty("series").GetString(), rows[0].GetProperty("load").GetDouble())
        );
        Assert.Equal(
            ("2025-06-04T13:00:00+02:00", null),
            (rows[1].GetProperty("time").GetString(), rows[1].GetProperty("load").GetString())
        );
        Assert.Equal("[]\n", Table(TableFormat.Json, "a"));
        Assert.Throws<OptionException>(() => TableFormat.FromPath("out.txt"));
    }

    [Fact]
    public void Rows_allocate_nothing()
    {
        var writer = TableWriter.Create(Stream.Null, TableFormat.Csv, Columns);
        WriteRow(writer, "a", 0, 1.5);
        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int row = 0; row < 20_000; row++)
            WriteRow(writer, "a", row, row / 7.0);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 10_000);
    }

    [Theory]
    [InlineData(true, "new")]
    [InlineData(false, "old text")]
    public void A_file_is_written_whole_or_not_at_all(bool commit, string expected)
    {
        string path = Write("old text");
        using (var file = OutputFile.Open(path))
        {
            file.Stream.Write("new"u8);
            Assert.Equal("old text", File.ReadAllText(path));
            if (commit)
                file.Commit();
        }
        Assert.Equal(expected, File.ReadAllText(path));
        Assert.Equal([path], Directory.GetFiles(Folder));
    }

    [Fact]
    public void A_path_that_cannot_be_written_fails_on_opening()
    {
        Assert.Contains(
            "no folder",
            Assert.Throws<WattcastException>(() => OutputFile.Open(Path.Combine(Folder, "x", "out.csv"))).Message
        );
        Assert.Contains("is a folder", Assert.Throws<WattcastException>(() => OutputFile.Open(Folder)).Message);
    }

    [Fact]
    public void A_read_only_file_is_not_replaced()
    {
        Assert.SkipWhen(Environment.IsPrivilegedProcess, "An administrator may write any file.");
        var file = new FileInfo(Write("old text")) { IsReadOnly = true };
        Assert.Contains(
            "no permission",
            Assert.Throws<WattcastException>(() => OutputFile.Open(file.FullName)).Message
        );
        file.IsReadOnly = false;
    }

    private static string Table(TableFormat format, string name, params double[] values)
    {
        using var stream = new MemoryStream();
        var writer = TableWriter.Create(stream, format, Columns);
        foreach (var (row, value) in values.Index())
            WriteRow(writer, name, row, value);
        writer.Complete();
        return Encoding.UTF8.GetString(stream.ToArray());
    }

    private static void WriteRow(TableWriter writer, string name, int hour, double value)
    {
        writer.Text(name);
        writer.Time(Noon.PlusHours(hour));
        writer.Number(value);
        writer.EndRow();
    }
}
