using System.Text;
using static Wattcast.Tests.Files.Sheets;

namespace Wattcast.Tests.Cli;

/// <summary>Each option that the reader suggests is run, and gives the table that was meant.</summary>
public sealed class ReaderCureTests : IDisposable
{
    private const string A = "2025-01-13 00:00",
        B = "2025-01-13 01:00";

    private readonly Tool tool = new();

    public static TheoryData<string, string, string, string> Refusals =>
        new()
        {
            { $"Time,a,b|{A},1,5|{B},2,6", "", "--load b", "b,5" },
            { $"Time,a,b|{A},1,5|{B},2,6", "", "--load all", "a,1" },
            { $"Time,a,b|{A},1,5|{B},2,6", "", "--add a,b", "00:00,6" },
            { $"Time,a,b|{A},1,5|{B},2,6", "--add a,c", "--add a,b", "00:00,6" },
            { $"Time,a,b|{A},1,5|{B},2,6", "--load c", "--load a", "a,1" },
            { $"Time,Forecast,Price|{A},1,5|{B},2,6", "", "--load Forecast", "Forecast,1" },
            { $"Time,Export|{A},1|{B},2", "", "--load Export", "Export,1" },
            { $"Time,series,kW|{A},n,1|{B},n,2", "--load s", "--load n", "n,1" },
            { $"Time,Abc,kW|{A},7,1|{B},7,2", "--load 7", "--meter Abc --load 7", "7,1" },
            { $"Time,Abc,kW|{A},7,1|{B},7,2", "--meter Xyz", "--meter Abc", "7,1" },
            { "x,kW|45670,1|45671,2", "", "--time x", "2025-01-13T00:00" },
            { $"Time,kW,t|{A},1,5|{B},2,6", "--inputs u", "--inputs t", "1,kW,5" },
            { "Time,kW|03/04/2025 00:00,1|03/04/2025 01:00,2", "", "--day-first", "2025-04-03" },
            { "Time,kW|03/04/2025 00:00,1|03/04/2025 01:00,2", "", "--month-first", "2025-03-04" },
            { "Time,kW|13/04/2025 00:00,1|13/04/2025 01:00,2", "--month-first", "--day-first", "2025-04-13" },
            { "Time,kW|01/13 00:00,1|01/13 01:00,2", "", "--year 2025", "2025-01-13" },
            { $"Time;kW|{A};1.234|{B};2.345", "", "--decimal comma", "1234" },
            { $"Time;kW|{A};1.234|{B};2.345", "", "--decimal point", "1.234" },
            { $"Time;kW|{A};1,5|{B};2,5", "--decimal point", "--decimal comma", "1.5" },
            { $"Time,kW|{A} IST,1|{B} IST,2", "", "--zone Asia/Kolkata", "00:00:00+05:30" },
            {
                "Date,Hour,kW" + Rows(25, hour => $"2024-10-27,{hour + 1},{Load(hour)}"),
                "",
                "--zone Europe/Rome",
                "00:00:00+02:00"
            },
            { "Date,Hour,kW|2025-01-13,5,10|2025-01-13,6,20", "", "--stamps start", "T05:00" },
            { "Date,Hour,kW|2025-01-13,5,10|2025-01-13,6,20", "", "--stamps end", "T04:00" },
            { "Time,kW|04/13/2025 00:00,1|04/13/2025 01:00,2", "--day-first", "--month-first", "2025-04-13" },
            { $"Time,a,b|{A},1,5|{B},2,6", "--load a --add a,b", "--add a,b", "00:00,6" },
            { $"time,load,t|{A},1,5|{B},2,6", "--inputs load,t", "--inputs t", "1,5" },
            { $"Time,series,Abc,kW|{A},n,7,1|{B},n,7,2", "--load 8", "--meter Abc", "7,1" },
            { Nem12(("E1", "kWh", 60), ("E2", "kW", 60)), "", "--load E2", "2,kW" },
            { Nem12(("E1", "kWh", 15), ("E2", "kWh", 10)), "", "--load E1", "1,kWh" },
            { $"Time,kW|{A},1|{B},2", "--step 15m", "--step 1h", "kW,1" },
            { "Time,kW" + Rows(60, hour => $"{At(60 * hour + (hour < 40 ? 0 : 10))},5"), "", "--step 1h", "kW,5" },
        };

    public void Dispose() => tool.Dispose();

    [Theory]
    [MemberData(nameof(Refusals))]
    public void The_cure_of_an_error_works(string text, string before, string cure, string firstRow)
    {
        Write("a.csv", text);
        Outcome refused = tool.Run($"convert a.csv {before}");
        Assert.NotEqual(0, refused.Code);
        Assert.Contains(cure.Split(' ')[0], refused.Errors);
        Assert.Contains(firstRow, Converted($"a.csv {cure}")[1]);
    }

    [Theory]
    [InlineData($"Time,kW|{A},1|{B},2", "--stamps end", "2025-01-12T23:00")]
    [InlineData($"Time,Load (xyz)|{A},1|{B},2", "--unit kWh", "1,kWh")]
    [InlineData($"time,series,load|{A},Цех,1|{B},Цех,2", "--encoding windows-1251", "Цех")]
    [InlineData($"Time,Abc,kW|{A},7.1,1|{B},7.1,2|{A},7.2,3|{B},7.2,4", "--meter Abc", "7.1,1")]
    [InlineData($"Time,kW|{A},1|{B},2", "--zone Europe/Rome", "00:00:00+01:00")]
    [InlineData($"End,kW|{A},1|{B},2", "--stamps start", "2025-01-13T00:00")]
    [InlineData($"Time,Usage,Max demand|{A},1,5|{B},2,6", "--load all", "Usage,1")]
    [InlineData($"Time,Day usage,Night usage|{A},1,5|{B},2,6", "--load all", "Day usage,1")]
    [InlineData($"Time,Kind,kW|{A},Import,1|{B},Import,2|{A},Export,3|{B},Export,4", "--load Export", "Export,3")]
    [InlineData($"Time,kW,Price|{A},1,5|{B},2,6", "--inputs Price", "1,kW,5")]
    public void The_cure_of_a_notice_works(string text, string cure, string firstRow)
    {
        Write("a.csv", text);
        Assert.Contains(cure.Split(' ')[0], tool.Run("convert a.csv").Errors);
        Assert.Contains(firstRow, Converted($"a.csv {cure}")[1]);
    }

    [Fact]
    public void Files_that_differ_can_be_converted_and_joined()
    {
        Write("a.csv", $"Start,kW|{A},1|{B},2");
        Write("b.csv", $"End,kW|{At(180)},3|{At(240)},4");
        Assert.Contains("convert on each", tool.Run("convert a.csv b.csv").Errors);
        Converted("a.csv --out c.csv");
        Converted("b.csv --out d.csv");
        Assert.Equal(["load", "1", "2", "3", "4"], Converted("c.csv d.csv").Select(line => line.Split(',')[2]));
    }

    [Fact]
    public void A_file_with_no_repeated_hour_is_read_on_the_clock_that_is_named()
    {
        Write("a.csv", "Time,kW" + Rows(8, hour => $"2024-10-27 0{hour}:00,{Load(hour)}"));
        Assert.Contains("--clock UTC", tool.Run("convert a.csv --zone Europe/Rome").Errors);
        Outcome cured = tool.Run("convert a.csv --zone Europe/Rome --clock UTC");
        Assert.DoesNotContain("warning", cured.Errors);
        Assert.Contains("T02:00:00+01:00", cured.Lines[2]);
    }

    [Fact]
    public void No_decimal_mark_is_suggested_where_neither_would_do()
    {
        Write("a.csv", $"Time;kW|{A};1,5|{B};2,5|{At(120)};3.5");
        Assert.Contains("Write all numbers in one way", tool.Run("convert a.csv").Errors);
    }

    // The readings of channel n are all n.
    private static string Nem12(params (string Suffix, string Unit, int Minutes)[] channels) =>
        "100,NEM12|"
        + string.Concat(
            channels.Select(
                (channel, index) =>
                    Files.Exports.Channel("A", channel.Suffix, channel.Unit, channel.Minutes)
                    + $"300,20250113{Cells(1440 / channel.Minutes, _ => $"{index + 1}")},A|"
            )
        )
        + "900";

    private string[] Converted(string arguments)
    {
        Outcome run = tool.Run($"convert {arguments}");
        Assert.True(run.Code == 0, run.Errors);
        return run.Lines;
    }

    private void Write(string name, string text) =>
        File.WriteAllBytes(
            tool.PathOf(name),
            CodePagesEncodingProvider.Instance.GetEncoding(1251).GetBytes(text.Replace('|', '\n'))
        );
}
