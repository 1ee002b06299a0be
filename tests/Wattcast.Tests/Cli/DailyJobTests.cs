using System.Text.Json.Nodes;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Cli;

public sealed class DailyJobTests : IDisposable
{
    private readonly Tool tool = new();

    public DailyJobTests() =>
        tool.Write("load.csv", Generated.Series(40, zone: "Europe/Berlin", end: "2025-10-20T06:00"));

    public void Dispose() => tool.Dispose();

    [Theory]
    [InlineData("2025-10-22T01:00", "", "2025-10-22T09:00", "2025-10-23", 24)]
    [InlineData("2025-10-22T09:00", "", "2025-10-22T09:00", "2025-10-23", 24)]
    [InlineData("2025-10-24T10:00", "", "2025-10-25T09:00", "2025-10-26", 25)]
    [InlineData("2025-10-22T00:00", "--delay 24h", "2025-10-23T09:00", "2025-10-24", 24)]
    public void ASavedDayAheadJobServesLaterDays(string end, string delay, string origin, string day, int hours)
    {
        Assert.Equal(
            0,
            tool.Run(
                "train load.csv --zone Europe/Berlin --model profile --issue-at 09:00 "
                    + $"--horizon tomorrow {delay} --out job.wattcast"
            ).Code
        );
        tool.Write("later.csv", Generated.Series(40, zone: "Europe/Berlin", end: end));
        JsonNode result = Result("forecast later.csv --model job.wattcast");
        Assert.StartsWith(origin, (string)result["origin"]);
        Assert.Equal(day, (string)Assert.Single(result["days"].AsArray())["date"]);
        Assert.Equal(hours, result["points"].AsArray().Count);
    }

    [Theory]
    [InlineData(60, "")]
    [InlineData(60, "--issue-at 09:00")]
    [InlineData(1440, "--issue-at 09:00")]
    public void AtMidnightItSaysWhichDayTomorrowIs(int minutes, string issue)
    {
        tool.Write("midnight.csv", Generated.Series(20, minutes: minutes));
        Outcome outcome = tool.Run($"forecast midnight.csv --model profile --horizon tomorrow {issue}");
        Assert.Contains("tomorrow is Thursday 2025-06-05", outcome.Errors);
        Assert.Contains("2025-06-05T00:00", outcome.Lines[1]);
    }

    [Theory]
    [InlineData("forecast load.csv --model ridge --effort fast", "auto only")]
    [InlineData("backtest load.csv --model auto:effort=normal --effort fast", "disagree")]
    [InlineData("forecast load.csv --limit 5 --quantiles none", "--quantiles none")]
    [InlineData("forecast load.csv --limit NaN", "a number")]
    public void WrongUsageIsRefused(string command, string cause)
    {
        Outcome outcome = tool.Run(command);
        Assert.Equal(2, outcome.Code);
        Assert.Contains(cause, outcome.Errors);
    }

    [Fact]
    public void JsonHoldsTheChanceAndTheReasons()
    {
        JsonNode result = Result("forecast load.csv --effort fast --horizon 7d --limit 100");
        Assert.Equal("auto:effort=fast", (string)result["model"]);
        Assert.NotEmpty(result["members"].AsArray());
        JsonNode tuesday = result["days"][1],
            saturday = result["days"][5];
        Assert.InRange((double)tuesday["chance_above_limit"], 0.95, 1);
        Assert.InRange((double)saturday["chance_above_limit"], 0, 0.05);
        Assert.Equal((double)saturday["energy"], saturday["why"].AsObject().Sum(part => (double)part.Value), 6);
    }

    [Fact]
    public void APipeGetsANoteAndABacktestAScore()
    {
        Assert.Contains(
            "exceeds 100 kW is >99% on Mon 20 Oct (part)",
            tool.Run("forecast load.csv --zone Europe/Berlin --model profile --limit 100").Errors
        );
        JsonNode limit = Result("backtest load.csv --model profile --horizon 1d --test-from 2025-10-06 --limit 100")[
            "limit"
        ];
        Assert.Equal(10.0 / 14, (double)limit["observed"], 9);
        Assert.InRange((double)limit["brier"], 0, 0.01);
    }

    private JsonNode Result(string command) =>
        JsonNode.Parse(tool.Run($"{command} --zone Europe/Berlin --json").Output)["results"][0];
}
