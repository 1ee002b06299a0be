using System.Globalization;
using System.Text.Json.Nodes;
using Wattcast.Archives;
using Wattcast.Reports;
using Wattcast.Series;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Cli;

public sealed class PeriodCommandTests : IDisposable
{
    private const string Quick = "--model profile --zone Europe/Berlin --country none";

    private readonly Tool tool = new();

    public void Dispose() => tool.Dispose();

    // October has an hour more. A delay, or a wait for tomorrow, must leave no hole in it.
    [Theory]
    [InlineData("")]
    [InlineData("--delay 30h")]
    [InlineData("--issue-at 09:00")]
    public void The_month_under_way_joins_its_readings_with_the_forecast(string options)
    {
        tool.Write("load.csv", Flat("2025-10-20T14:00").Changed((index, load) => index == 1300 ? 12 : load));

        Outcome run = tool.Run($"forecast load.csv --by month --quantiles 0.1,0.9 {Quick} {options}");

        Assert.Equal("series,date,energy,peak,peak_time,energy_q10,peak_q10,energy_q90,peak_q90", run.Lines[0]);
        Dictionary<string, string> month = Assert.Single(Rows(run.Lines));
        Assert.Equal("2025-10-01", month["date"]);
        Assert.Equal(10 * (31 * 24 + 1), Number(month["energy"]), 25.0);
        Assert.Equal(12, Number(month["peak"]));
        Assert.StartsWith("2025-10-14T18:00", month["peak_time"]);
        Assert.Contains("so far is 12.0 kW, on Tue 14 Oct at 18:00. The chance that a higher one is still", run.Errors);
    }

    [Fact]
    public void A_month_that_has_had_only_a_weekend_has_its_peak_to_come_on_a_working_day()
    {
        tool.Write("load.csv", Generated.Series(90, zone: "Europe/Berlin", end: "2025-06-02T00:00"));

        JsonNode month = JsonNode.Parse(tool.Run($"forecast load.csv --by month --json {Quick}").Output)["results"][0][
            "periods"
        ][0];

        double[] chances = [.. month["peak_days"].AsArray().Select(day => (double)day["chance"])];
        Assert.Equal(29, chances.Length);
        Assert.Equal(1, (double)month["chance_peak_to_come"], 0.001);
        Assert.Equal(1, chances.Sum(), 0.005);
        Assert.All(chances.Index(), day => Assert.Equal(day.Index % 7 < 5, day.Item > 0.005));
        Assert.InRange((double)month["peak"], 123, 130);
    }

    [Fact]
    public void Periods_that_are_not_whole_or_rest_on_estimates_say_so()
    {
        tool.Write(
            "load.csv",
            Generated.Series(10, end: "2025-06-25T00:00").Changed((index, load) => index == 99 ? double.NaN : load)
        );
        Outcome run = tool.Run("forecast load.csv --by month --horizon 8d --model profile --zone UTC");
        Assert.Equal(["2025-06-01", "2025-07-01"], Rows(run.Lines).Select(row => row["date"]));
        Assert.All(["leaves out what came before", "leaves out what comes after", "1 missing, suspect"], words =>
            Assert.Contains(words, run.Errors)
        );
        Assert.Equal(2, tool.Run("forecast load.csv --by year").Code);
    }

    [Fact]
    public void A_backtest_by_week_sees_no_reading_after_its_origin()
    {
        // From Thursday 16 October the load is half as much again.
        tool.Write("load.csv", Flat("2025-10-20T00:00").Changed((index, load) => index >= 56 * 24 ? 1.5 * load : load));

        Outcome run = tool.Run(
            $"backtest load.csv --by week --test-from 2025-10-13 --test-to 2025-10-16 --out weeks.csv {Quick}"
        );

        Dictionary<string, string>[] weeks = Rows(File.ReadAllLines(tool.PathOf("weeks.csv")));
        Assert.Equal((0, 4), (run.Code, weeks.Length));
        Assert.All(weeks, week =>
        {
            Assert.Equal("2025-10-13", week["date"]);
            Assert.Equal(1680, Number(week["energy"]), 15.0);
            Assert.Equal(72 * 10 + 96 * 15, Number(week["actual_energy"]), 15.0);
            Assert.InRange(Number(week["actual_peak"]), 15, 16);
            Assert.InRange(Number(week["peak"]), 10, 11);
        });
    }

    [Theory]
    [InlineData("", "forecast")]
    [InlineData("--reconcile shrink", "forecast")]
    [InlineData("--by day --delay 6h --issue-at 09:00 --horizon 2d", "energy")]
    public void A_hierarchys_backtest_adds_up_and_scores_what_it_wrote(string options, string column)
    {
        LoadSeries Meter(int seed) =>
            Generated.Series(70, zone: "Europe/Berlin", noise: 0.1, seed: seed) with
            {
                Name = $"m{seed}",
            };
        tool.Write("load.csv", Meter(1), Meter(2), Meter(3));
        File.WriteAllText(tool.PathOf("tree.csv"), "series,parent\nm1,east\nm2,east\neast,all\nm3,all\n");

        Outcome run = tool.Run(
            $"backtest load.csv --hierarchy tree.csv --test-from 2025-05-30 --out all.csv --json {Quick} {options}"
        );

        ILookup<string, Dictionary<string, string>> rows = Rows(File.ReadAllLines(tool.PathOf("all.csv")))
            .ToLookup(row => row["series"]);
        double[] Of(string series, string name) => [.. rows[series].Select(row => Number(row[name]))];
        Assert.NotEmpty(rows["all"]);
        Assert.Equal(Of("all", column), Of("east", column).Zip(Of("m3", column), (a, b) => a + b), (a, b) =>
            Math.Abs(a - b) < 1e-3
        );
        Assert.Equal(Of("east", column), Of("m1", column).Zip(Of("m2", column), (a, b) => a + b), (a, b) =>
            Math.Abs(a - b) < 1e-3
        );
        JsonNode top = JsonNode.Parse(run.Output)["results"][4];
        (string actual, string score) = column == "energy" ? ("actual_energy", "period_energy_mae") : ("actual", "mae");
        Assert.Equal(
            Of("all", column).Zip(Of("all", actual), (a, b) => Math.Abs(a - b)).Average(),
            (double)top["scores"][score],
            1e-3
        );
    }

    [Fact]
    public void A_spool_gives_back_what_passed_its_budget()
    {
        using var spool = new Spool(budgetBytes: 200);
        Spool.Place[] places =
        [
            .. Enumerable.Range(0, 50).Select(number => spool.Put(new State { { "number", number } })),
        ];
        Assert.Equal(
            Enumerable.Range(0, 50).Reverse(),
            Enumerable.Reverse(places).Select(place => (int)spool.Get(place).Number("number"))
        );
    }

    [Theory]
    [InlineData("Demand (kVA)", "kVA", 10)]
    [InlineData("Usage (kVAh)", "kVAh", 40)]
    [InlineData("Consumption (kWh)", "kWh", 40)]
    public void A_peak_is_given_as_power_too_and_no_heading_repeats_a_unit(string heading, string unit, double power)
    {
        LoadSeries load = Generated.Series(20, _ => 10, minutes: 15, noise: 0.001);
        IEnumerable<string> lines = load
            .Values.ToArray()
            .Select((value, index) => FormattableString.Invariant($"{TimeText.Iso(load.TimeAt(index))},{value:F3}"));
        File.WriteAllLines(tool.PathOf("load.csv"), [$"time,{heading}", .. lines]);

        JsonNode result = JsonNode.Parse(tool.Run("forecast load.csv --model profile --json").Output)["results"][0];

        Assert.Equal(unit, (string)result["unit"]);
        Assert.Equal(power, (double)result["days"][0]["peak_power"], 0.02 * power);
        Assert.Equal(heading, Words.WithUnit(heading, unit));
    }

    private static LoadSeries Flat(string end) =>
        Generated.Series(60, _ => 10, zone: "Europe/Berlin", end: end, noise: 0.01);

    private static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    private static Dictionary<string, string>[] Rows(string[] lines) =>
        [.. lines.Skip(1).Select(line => lines[0].Split(',').Zip(line.Split(',')).ToDictionary())];
}
