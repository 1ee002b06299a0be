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
    public void No_decimal_mark_is_suggested_where_neither_would_do()
    {
        Write("a.csv", $"Time;kW|{A};1,5|{B};2,5|{At(120)};3.5");
        Assert.Contains("Write all numbers in one way", tool.Run("convert a.csv").Errors);
    }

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
