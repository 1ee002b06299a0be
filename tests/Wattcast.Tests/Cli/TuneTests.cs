using System.Text.Json.Nodes;
using Wattcast.Catalogue;
using Wattcast.Catalogue.Tuning;
using Wattcast.Cli.Shell;
using Wattcast.Series;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Cli;

public sealed class TuneTests : IDisposable
{
    // 7 April to 3 June. A backtest tests from 21 May, and a search validates on 10 to 20 May.
    private static readonly LoadSeries Office = Generated.Series(58) with { Name = "office" };

    private readonly Tool tool = new();

    public TuneTests() => tool.Write("load.csv", Office);

    public void Dispose() => tool.Dispose();

    [Theory]
    [InlineData("units=8..128", "8,16,32,64,128")]
    [InlineData("days=1..3", "1,2,3")]
    [InlineData("rate=1e-4..1", "0.0001,0.001,0.01,0.1,1")]
    [InlineData("dropout=0..0.4", "0,0.1,0.2,0.3,0.4")]
    [InlineData("Units=64x32, 16,16", "64x32,16")]
    public void An_axis_is_a_list_or_a_range(string text, string values) =>
        Assert.Equal(values.Split(','), SearchAxis.Parse(text).Values);

    [Fact]
    public void A_random_search_is_seeded_and_log_spaced()
    {
        var space = new SearchSpace(ModelSpec.Parse("ridge"), [SearchAxis.Parse("penalty=0.01..100")]);
        string[] Draw(int seed) => [.. space.Sample(200, seed).Select(spec => spec.Options["penalty"])];
        Assert.Equal(Draw(1), Draw(1));
        Assert.NotEqual(Draw(1), Draw(2));
        Assert.Equal(200, Draw(1).Distinct().Count());
        Assert.InRange(Draw(1).Count(value => value.StartsWith("0.", StringComparison.Ordinal)), 75, 125);
    }

    [Fact]
    public void Scores_are_those_of_backtests_with_successive_seeds_whatever_the_threads()
    {
        const string Days = "--test-from 2025-05-10 --test-to 2025-05-14",
            Model = "dense:steps=10,members=1,units=4";
        JsonNode Best(int threads) =>
            Result(
                $"tune load.csv --model {Model} --try batch=8 --repeats 2 --seed 5 "
                    + $"--score rmse {Days} --threads {threads}"
            )["candidates"][0];
        double Backtest(int seed) =>
            (double)
                Result($"backtest load.csv --model {Model},batch=8 --quantiles none --seed {seed} {Days}")["scores"][
                    "rmse"
                ];
        (double first, double second, JsonNode best) = (Backtest(5), Backtest(6), Best(1));
        Assert.Equal((first + second) / 2, (double)best["validation_mean"], 1e-9);
        Assert.Equal(Math.Abs(first - second) / Math.Sqrt(2), (double)best["validation_spread"], 1e-9);
        Assert.Equal((double)best["validation_mean"], (double)Best(3)["validation_mean"]);
    }

    [Fact]
    public void The_default_test_days_cannot_change_the_search()
    {
        Assert.Equal("2025-05-21", (string)Result("backtest load.csv --model naive --quantiles none")["from"]);
        tool.Write("changed.csv", Office.Changed((index, load) => index >= Office.Count - 14 * 24 ? 3 * load : load));
        JsonNode result = Result("tune load.csv --model profile");
        Assert.Equal("2025-05-20", (string)result["validation"][0]["to"]);
        Assert.Equal(Means(result), Means(Result("tune changed.csv --model profile")));
        Assert.Equal(Means(result).Order(), Means(result));
        Assert.Contains("warning: Validating", tool.Run("tune load.csv --model profile --test-from 2025-05-25").Errors);
    }

    [Theory]
    [InlineData("mae", "wape")]
    [InlineData("pinball", "relative_pinball")]
    public void Over_several_series_size_does_not_count(string asked, string used)
    {
        LoadSeries other = Generated.Series(58, noise: 0.1, seed: 2) with { Name = "other" };
        tool.Write("even.csv", Office, other);
        tool.Write("uneven.csv", Office, other.Changed((_, load) => load * 1000));
        JsonNode Tune(string file) => Result($"tune {file} --load all --model profile --try days=7,21 --score {asked}");
        JsonNode even = Tune("even.csv");
        Assert.Equal(used, (string)even["score"]);
        Assert.Equal(Means(even), Means(Tune("uneven.csv")), (a, b) => Math.Abs(a - b) < 0.01);
    }

    [Fact]
    public void A_failed_candidate_is_listed_last_and_stops_nothing()
    {
        const string Command = "tune load.csv --model arima:order=1x0x0,seasonal=0x1x0 --try period=5000,168";
        Outcome run = tool.Run(Command);
        Assert.Equal(
            (0, "rank,model,score,validation_mean,validation_spread,seconds,failure"),
            (run.Code, run.Lines[0])
        );
        Assert.Matches("^1,.*period=168", run.Lines[1]);
        Assert.Matches("^,.*period=5000.*too few", run.Lines[2]);
        tool.Screen = new Screen(100, HasColour: false);
        Assert.Matches(
            @"(?s)Validation WAPE.*failed.*Best  --model arima:order=1x0x0,seasonal=0x1x0,period=168",
            tool.Run(Command).Output
        );
    }

    [Theory]
    [InlineData("", "Say which model")]
    [InlineData("--model naive", "no option left")]
    [InlineData("--model arima:days=30", "Say what to search")]
    [InlineData("--model ridge --try units=1,2", "no option \"units\"")]
    [InlineData("--model ridge:penalty=1 --try penalty=2,3", "twice")]
    [InlineData("--model profile --try days=1..400 --trials 1", "days=400")]
    [InlineData("--model profile --try days=9..2", "lower first")]
    [InlineData("--model profile --try days", "Give one option")]
    [InlineData(
        "--model dense --try units=8..99 --try rate=0.1..1 --try batch=8..99 --try steps=8..99 --try members=1..9",
        "3,125 candidates"
    )]
    [InlineData("--model ridge --score pinball --quantiles none", "--quantiles none")]
    public void Wrong_usage_is_refused_before_the_file_is_read(string options, string message)
    {
        Outcome run = tool.Run($"tune absent.csv {options}");
        Assert.Equal(2, run.Code);
        Assert.Contains(message, run.Errors);
    }

    private static double[] Means(JsonNode result) =>
        [.. result["candidates"].AsArray().Select(each => (double)each["validation_mean"])];

    private JsonNode Result(string command)
    {
        Outcome run = tool.Run($"{command} --json");
        Assert.True(run.Code == 0, run.Errors);
        return JsonNode.Parse(run.Output)["results"][0];
    }
}
