using System.Text;
using NodaTime;
using Wattcast.Files;
using Wattcast.Series;

namespace Wattcast.Tests.Files;

public sealed class TidyTableTests : FileTests
{
    private const string Fleet =
        "time,series,load,unit|2025-01-01,b,1,kWh|2025-01-01,a,5,MW|2025-01-02,b,2,kWh|2025-01-02,a,6,MW";

    [Fact]
    public void A_separator_in_every_name_does_not_outvote_the_header() =>
        Assert.Equal("hall; north", Read("time,series,load|2025-01-01,hall; north,1|2025-01-02,hall; north,2").Name);

    [Fact]
    public void Weather_runs_past_the_last_load_and_other_columns_are_ignored()
    {
        const string Text =
            "Time,Load,Temperature,current,price,holiday|2025-01-01,1,5,9,3,true|2025-01-02,2,6,9,3,0|2025-01-03,,7,,4,0";
        LoadSeries series = Read(Text);
        Assert.Equal([1, 2], series.Values.ToArray());
        Assert.Equal(["temperature", "holiday"], series.Inputs.Select(input => input.Name));
        Assert.Equal([5, 6, 7], series.Inputs[0].Values);
        Assert.Equal([1, 0, 0], series.Inputs[1].Values);
        Assert.Contains("\"current\", \"price\"", Said(series.Notices));
        Assert.Equal(
            ["current", "price"],
            Read(Text, new() { Inputs = ["current"], ExtraInputs = ["price", "x"] }).Inputs.Select(i => i.Name)
        );
        Assert.Throws<OptionException>(() => Read(Text, new() { Inputs = ["load"] }));
        Assert.Contains(
            "\"wind\"",
            Assert.Throws<WattcastException>(() => Read(Text, new() { Inputs = ["wind"] })).Message
        );
    }

    [Fact]
    public void One_series_is_chosen_by_name()
    {
        Assert.Contains("\"b\", \"a\"", Assert.Throws<WattcastException>(() => Read(Fleet)).Message);
        Assert.Contains(
            "\"b\", \"a\"",
            Assert.Throws<WattcastException>(() => Read(Fleet, new() { Load = "c" })).Message
        );
        LoadSeries series = Read(Fleet, new() { Load = "a", Unit = LoadUnit.Parse("kW") });
        Assert.Equal(("a", "MW", 6), (series.Name, series.Unit.Symbol, series.Values[1]));
        Assert.Contains("--unit kW was not used", Said(series.Notices, warnings: true));
    }

    [Fact]
    public void All_takes_every_column_that_is_no_input()
    {
        using LoadTable table = Open(
            new() { Load = "all", Time = "day" },
            "day,north,south,temperature|2025-01-01,1,2,0|2025-01-02,3,4,0"
        );
        Assert.Equal(["north", "south"], table.Names);
        Assert.Equal([2, 4], table.Series(1).Values.ToArray());
    }

    [Fact]
    public void Files_are_joined_and_a_bad_meter_fails_alone()
    {
        using LoadTable table = Open(
            new(),
            Fleet,
            "series,load,time,temperature|b,3,2025-01-03,8|a,oops,2025-01-03,|c,,2025-01-03,|d,1,2025-01-03,"
        );
        Assert.Equal(["b", "a", "c", "d"], table.Names);
        Assert.Equal([1, 2, 3], table.Series(0).Values.ToArray());
        Assert.Equal([double.NaN, double.NaN, 8], table.Series(0).Inputs[0].Values);
        Assert.Contains("part1.csv, line 3: \"oops\"", Assert.Throws<WattcastException>(() => table.Series(1)).Message);
        Assert.Contains("no readings", Assert.Throws<WattcastException>(() => table.Series(2)).Message);
        Assert.Contains("one reading", Assert.Throws<WattcastException>(() => table.Series(3)).Message);
    }

    [Fact]
    public void Of_two_values_for_an_interval_the_later_is_kept_with_a_warning()
    {
        LoadSeries series = Read("time,load|2025-01-01,1|2025-01-02,2|2025-01-01,7|2025-01-02,2|2025-01-02,");
        Assert.Equal([7, 2], series.Values.ToArray());
        Assert.Contains(
            "2025-01-01 00:00 has 1 (meter.csv, line 2) and 7 (meter.csv, line 4)",
            Said(series.Notices, warnings: true)
        );
        Assert.Contains("1 repeated row", Said(series.Notices));
        Assert.Contains("out of order", Said(series.Notices));
    }

    [Fact]
    public void Empty_leading_rows_change_nothing()
    {
        const string Rows = "2025-06-01T00:00+02:00,1,5|2025-06-01T01:00+02:00,2,6";
        LoadSeries plain = Read($"time,load,temperature|{Rows}"),
            padded = Read($"time,load,temperature|2025-01-01T00:07+01:00,,3|{Rows}");
        Assert.Equal((plain.ToString(), plain.Zone), (padded.ToString(), padded.Zone));
        Assert.Equal(plain.Inputs[0].Values, padded.Inputs[0].Values);
        Assert.Contains("1 empty row", Said(padded.Notices));
    }

    [Fact]
    public void A_file_saved_by_a_spreadsheet_is_read()
    {
        string path = Write("");
        foreach (Encoding encoding in new[] { Encoding.UTF8, Encoding.Unicode })
        {
            File.WriteAllText(
                path,
                "\"time\";\"load\"\r\n2025-01-01 00:00:00; 1.5 \r\n;\r\n\r\n2025-01-01 01:00:00;\"-2e1\"\r\n",
                encoding
            );
            Assert.Equal([1.5, -20], LoadFile.Read(path, null, TestContext.Current.CancellationToken).Values.ToArray());
        }
    }

    [Theory]
    [InlineData("", "is empty")]
    [InlineData("||", "is empty")]
    [InlineData("time,load", "no rows")]
    [InlineData("PK\u0003\u0004", "not CSV text")]
    [InlineData("shopping list|milk", "is not a table of times and readings")]
    [InlineData("Dear customer, hello|Your bill, as ever, is attached", "is not a table")]
    [InlineData("a,b|7,2|3,4", "line 1: there is no \"time\" column among \"a\", \"b\"")]
    [InlineData("time,a,b|2025-01-01,1,2", "--load")]
    [InlineData("time,load,load|2025-01-01,1,2", "more than one column")]
    [InlineData("time,load|2025-01-01,1||2025-01-02,12 kW", "line 4: \"12 kW\" in column \"load\" is not a number")]
    [InlineData("time,load|2025-01-01,1e999", "not a number")]
    [InlineData("time,load|2025-01-01,1,5", "line 2: the row has 3 cells")]
    [InlineData("time,load|2025-02-30,1", "line 2: \"2025-02-30\" is not a time")]
    [InlineData("time,load|,1", "line 2: the row has no time")]
    [InlineData("time,load|2025-01-01,1|9025-01-02,1", "line 3: \"9025-01-02\" is far outside")]
    [InlineData(
        "time,load|1970-01-01,1|2025-01-01,1|2025-01-02,1",
        "line 2: 1970-01-01 00:00 is 55 years from the rest"
    )]
    [InlineData("time,load|2025-01-01,1|2025-01-08,1", "7d apart")]
    [InlineData("time,load,note|2025-01-01,1,\"a|2025-01-02,2,b\"|2025-01-03,3,", "line 2: a quotation mark")]
    [InlineData("time,load,unit|2025-01-01,1,kW|2025-01-02,1,MW", "line 3: the unit changes")]
    [InlineData("time,load,unit|2025-01-01,1,amps", "not a unit")]
    [InlineData("time,series,load|2025-01-01,,1", "names no series")]
    public void Bad_input_names_the_place_and_the_cause(string text, string expected)
    {
        string message = Assert.Throws<WattcastException>(() => Read(text)).Message;
        Assert.Contains("meter.csv", message);
        Assert.Contains(expected, message);
    }

    [Fact]
    public void A_path_that_is_no_file_is_explained()
    {
        CancellationToken token = TestContext.Current.CancellationToken;
        Assert.Contains(
            "no such file",
            Assert.Throws<WattcastException>(() => LoadFile.Read(Path.Combine(Folder, "x"), null, token)).Message
        );
        Assert.Contains(
            "is a folder",
            Assert.Throws<WattcastException>(() => LoadFile.Read(Folder, null, token)).Message
        );
    }

    [Fact]
    public void Too_many_intervals_are_refused()
    {
        string rows = string.Concat(
            Enumerable.Range(0, 20).Select(i => $"|{1900 + 9 * i}-01-01T00:00,1|{1900 + 9 * i}-01-01T00:01,1")
        );
        Assert.Contains(
            "limit is 50,000,000",
            Assert.Throws<WattcastException>(() => Read("time,load" + rows)).Message
        );
    }

    [Theory]
    [InlineData("victoria", "Australia/Sydney", 30, 52_608)]
    [InlineData("substation", "Europe/Berlin", 15, 11_236)]
    [InlineData("ontario", "America/New_York", 60, 43_824)]
    public void Public_data_is_read_without_warnings(string name, string zone, int minutes, int count)
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (folder is not null && !Directory.Exists(Path.Combine(folder.FullName, "shared", "accuracy")))
            folder = folder.Parent;
        Assert.SkipWhen(folder is null, "The public data is not in ../shared.");
        string path = Path.Combine(folder.FullName, "shared", "accuracy", name + ".csv");
        LoadSeries series = LoadFile.Read(path, null, TestContext.Current.CancellationToken);
        Assert.Equal((zone, Duration.FromMinutes(minutes), count), (series.Zone.Id, series.Step, series.Count));
        Assert.Empty(Said(series.Notices, warnings: true));
    }
}
