using System.Text.Json.Nodes;

namespace Wattcast.Tests.Cli;

public sealed class InspectConvertTests : IDisposable
{
    private readonly Tool tool = new();

    public InspectConvertTests() =>
        File.WriteAllText(
            tool.PathOf("export.csv"),
            """
            End time;load;unit;temperature
            03/04/2025 01:00;0.1234567890123;kWh;5
            03/04/2025 02:00;2.5;kWh;6
            03/04/2025 04:00;3.5;kWh;7
            03/04/2025 05:00;;kWh;8
            """
        );

    public void Dispose() => tool.Dispose();

    [Fact]
    public void A_converted_table_reads_back_as_itself()
    {
        Outcome first = tool.Run("convert export.csv --day-first --zone Europe/Berlin");
        Assert.Equal(
            [
                "time,load,unit,temperature",
                "2025-04-03T00:00:00+02:00,0.1234567890123,kWh,5",
                "2025-04-03T01:00:00+02:00,2.5,kWh,6",
                "2025-04-03T02:00:00+02:00,,kWh,",
                "2025-04-03T03:00:00+02:00,3.5,kWh,7",
                "2025-04-03T04:00:00+02:00,,kWh,8",
            ],
            first.Lines
        );
        File.WriteAllText(tool.PathOf("tidy.csv"), first.Output);
        Assert.Equal(first.Output, tool.Run("convert tidy.csv").Output);
    }

    [Fact]
    public void Inspect_says_what_was_decided_and_why()
    {
        Outcome text = tool.Run("inspect export.csv --month-first --report read.html");
        Assert.Contains("stamps: A stamp marks the end of its interval, as the heading \"End time\" says.", text.Lines);
        Assert.Contains("1 interval missing in 1 gap", File.ReadAllText(tool.PathOf("read.html")));

        JsonNode found = JsonNode.Parse(tool.Run("inspect export.csv --month-first --json").Output)["results"][0];
        Assert.Equal(
            ("1h", 3, "2025-03-04T02:00:00+00:00"),
            ((string)found["step"], (int)found["readings"], (string)found["gaps"][0]["from"])
        );
    }

    [Fact]
    public void A_note_names_the_way_to_another_column_and_wraps_under_itself()
    {
        File.WriteAllText(tool.PathOf("grid.csv"), "Date,Demand,Price\n2025-03-04 01:00,1,5\n2025-03-04 02:00,2,6");
        tool.Screen = new(50, HasColour: false);
        string[] note =
        [
            .. tool.Run("inspect grid.csv")
                .Lines.SkipWhile(line => !line.StartsWith("note: Ignored", StringComparison.Ordinal)),
        ];
        Assert.Contains("--load", string.Concat(note));
        Assert.Matches(@"^ {6}\S", note[1]);
    }

    [Theory]
    [InlineData("inspect export.csv", 1)]
    [InlineData("convert export.csv --day-first --month-first", 2)]
    public void An_open_order_of_dates_is_refused(string command, int code)
    {
        Outcome outcome = tool.Run(command);
        Assert.Equal((code, ""), (outcome.Code, outcome.Output));
        Assert.Contains("--day-first", outcome.Errors);
    }
}
