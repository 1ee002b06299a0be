using System.Globalization;
using System.Text.Json.Nodes;
using Wattcast.Cli.Shell;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Cli;

public sealed class CommandTests : IDisposable
{
    private readonly Tool tool = new();

    public CommandTests() => tool.Write("load.csv", Generated.Series(28));

    public void Dispose() => tool.Dispose();

    [Theory]
    [InlineData("", "series,time,forecast,q05,q10,q50,q90,q95")]
    [InlineData("--quantiles 0.975,0.025,0.5", "series,time,forecast,q025,q50,q975")]
    [InlineData("--quantiles none", "series,time,forecast")]
    public void A_pipe_gets_the_table_alone(string options, string header)
    {
        Outcome run = tool.Run($"forecast load.csv --model profile {options}");
        Assert.Equal((0, header, 49), (run.Code, run.Lines[0], run.Lines.Length));
        Assert.StartsWith("load,2025-06-04T00:00:00+00:00,", run.Lines[1]);
    }

    [Fact]
    public void Energy_comes_from_means_whatever_the_point()
    {
        double[] means =
        [
            .. tool.Run("forecast load.csv --model profile --point mean")
                .Lines[1..25]
                .Select(line => Number(line.Split(',')[2])),
        ];
        JsonNode result = JsonNode.Parse(tool.Run("forecast load.csv --model profile --json").Output)["results"][0];
        Assert.Equal(means.Sum(), (double)result["days"][0]["energy"], 1e-3);
        Assert.All(result["points"].AsArray(), point => Assert.Equal((double)point["q50"], (double)point["forecast"]));
    }

    [Fact]
    public void A_backtest_scores_the_table_that_it_writes()
    {
        tool.Write("load.csv", Generated.Series(28).Changed((index, value) => index == 650 ? double.NaN : value));
        const string Command = "backtest load.csv --model yesterday --model profile --test-from 2025-06-01";
        Outcome run = tool.Run($"{Command} --out out.csv --json");
        string[][] rows = [.. File.ReadLines(tool.PathOf("out.csv")).Select(line => line.Split(','))];
        Assert.Equal(["series", "model", "origin", "time", "actual", "forecast"], rows[0][..6]);
        Assert.Equal((2 * 120, 2 * 2), (rows.Length - 1, rows.Count(row => row[4] == "")));

        double mae = rows.Where(row => row[1] == "profile" && row[4] != "")
            .Average(row => Math.Abs(Number(row[4]) - Number(row[5])));
        Assert.Equal(mae, (double)JsonNode.Parse(run.Output)["results"][1]["scores"]["mae"], 1e-4);
        string[][] scores = [.. tool.Run(Command).Lines.Select(line => line.Split(','))];
        Assert.Equal(mae, Number(scores[2][Array.IndexOf(scores[0], "mae")]), 1e-4);
    }

    [Theory]
    [InlineData("forecast")]
    [InlineData("backtest --every 1h")]
    public void A_series_fails_alone_and_threads_change_nothing(string command)
    {
        tool.Write(
            "load.csv",
            [
                .. new[] { 28, 0.5, 14, 21 }.Select(
                    (days, index) => Generated.Series(days, seed: index) with { Name = $"m{index}" }
                ),
            ]
        );
        Outcome one = tool.Run($"{command} load.csv --model yesterday --threads 1 --out one.csv");
        Outcome many = tool.Run($"{command} load.csv --model yesterday --threads 3 --out many.csv");
        Assert.Equal((3, one), (one.Code, many));
        Assert.Matches("error: .*m1", one.Errors);
        string[] rows = File.ReadAllLines(tool.PathOf("many.csv"));
        Assert.Equal(File.ReadAllLines(tool.PathOf("one.csv")), rows);
        Assert.Equal(["series", "m0", "m2", "m3"], rows.Select(row => row.Split(',')[0]).Distinct());
    }

    [Theory]
    [InlineData("forecast absent.csv", 1, "absent.csv")]
    [InlineData("forecast notes.txt", 1, "notes.txt")]
    [InlineData("forecast short.csv", 1, "None of the 2 series")]
    [InlineData("backtest load.csv --test-from 2031-01-01", 1, "--test-from")]
    [InlineData("forecast", 2, "wattcast forecast --help")]
    [InlineData("forcast load.csv", 2, "\"forcast\" is not a command")]
    [InlineData("notes.txt", 2, "Put a command before the file")]
    [InlineData("forecast absent.csv --horizn 4h", 2, "no option --horizn")]
    [InlineData("forecast absent.csv --zone Europe/Berln", 2, "Europe/Berlin")]
    [InlineData("forecast absent.csv --model magic", 2, "magic")]
    [InlineData("forecast absent.csv --horizon 0h", 2, "horizon")]
    [InlineData("forecast absent.csv --horizon 999999d", 2, "horizon")]
    [InlineData("forecast absent.csv --quantiles 10,90", 2, "between 0 and 1")]
    [InlineData("forecast absent.csv --quantiles NaN", 2, "between 0 and 1")]
    [InlineData("forecast absent.csv --point mean --quantiles none", 2, "--point")]
    [InlineData("forecast absent.csv --threads 0", 2, "--threads")]
    [InlineData("forecast absent.csv --delay 900d", 2, "--delay")]
    [InlineData("backtest absent.csv --issue-at 25:00", 2, "--issue-at")]
    [InlineData("backtest absent.csv --every 0h", 2, "--every")]
    [InlineData("backtest absent.csv --refit often", 2, "--refit")]
    [InlineData("backtest absent.csv --test-from 2025-02-30", 2, "--test-from")]
    [InlineData("backtest absent.csv --test-from 2025-03-02 --test-to 2025-03-01", 2, "2025-03-02")]
    [InlineData("forecast kept.csv", 2, "overwrite")]
    public void Bad_input_gets_a_message_and_costs_nothing(string command, int code, string says)
    {
        File.WriteAllText(tool.PathOf("notes.txt"), "shopping list\nmilk\neggs\n");
        File.WriteAllText(tool.PathOf("kept.csv"), "earlier");
        tool.Write("short.csv", Generated.Series(0.5) with { Name = "a" }, Generated.Series(0.5) with { Name = "b" });
        Outcome run = tool.Run($"{command} --out kept.csv");
        Assert.Equal((code, ""), (run.Code, run.Output));
        Assert.Contains(
            says,
            run.Errors.Split('\n').Last(line => line.StartsWith("error: ", StringComparison.Ordinal))
        );
        Assert.DoesNotContain("has a fault", run.Errors);
        Assert.Equal("earlier", File.ReadAllText(tool.PathOf("kept.csv")));
        Assert.Equal(["kept.csv", "load.csv", "notes.txt", "short.csv"], tool.Files);
    }

    [Fact]
    public void A_stopped_run_leaves_no_file()
    {
        tool.Cancellation = new CancellationToken(canceled: true);
        Assert.Equal(130, tool.Run("backtest load.csv --out out.csv").Code);
        Assert.Equal(["load.csv"], tool.Files);
    }

    [Theory]
    [InlineData("forecast load.csv --model profile --out out.csv", "(kWh)")]
    [InlineData("forecast load.csv --model profile --horizon 1h --quantiles none", "(part)")]
    [InlineData("forecast load.csv --model yesterday --step 1d --horizon 40d", "The first 31 of 40 days")]
    [InlineData("backtest load.csv --model profile --model naive", "80% band covers")]
    public void A_terminal_gets_a_view_that_fits_with_names_as_text(string command, string shows)
    {
        tool.Write("load.csv", Generated.Series(28) with { Name = "[red]a\u001b[2J" });
        foreach (int width in new[] { 60, 80, 120 })
        {
            tool.Screen = new Screen(width, HasColour: false);
            Outcome run = tool.Run(command);
            Assert.Contains(shows, run.Output);
            Assert.Contains("[red]a", run.Output);
            Assert.DoesNotContain('\u001b', run.Output + run.Errors);
            Assert.All(run.Lines, line => Assert.InRange(line.Length, 0, width));
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(42)]
    [InlineData(-1e9)]
    public void A_flat_load_is_charted(double value)
    {
        tool.Write("load.csv", Generated.Series(9, _ => value, noise: 0));
        tool.Screen = new Screen(80, HasColour: false);
        string[] chart = [.. tool.Run("forecast load.csv --model yesterday").Lines.Where(line => line.Contains(" ┤"))];
        Assert.Equal(5, chart.Select(line => line.Split('┤')[0]).Distinct().Count());
    }

    [Fact]
    public void Messages_break_between_words_on_a_terminal_alone()
    {
        var notice = "The readings end on 2025-07-08, so give --test-to an earlier day.";
        using var errors = new StringWriter { NewLine = "\n" };
        new Messages(new Streams(Stream.Null, errors, new Screen(46, HasColour: false), ShowsProgress: true)).Note(
            notice
        );
        new Messages(new Streams(Stream.Null, errors, new Screen(46, HasColour: false))).Note(notice);
        Assert.Equal(
            $"note: The readings end on 2025-07-08, so give\n      --test-to an earlier day.\nnote: {notice}\n",
            errors.ToString()
        );
    }

    [Fact]
    public void Models_are_listed_by_name() =>
        Assert.Contains(
            "auto",
            JsonNode.Parse(tool.Run("models --json").Output).AsArray().Select(model => (string)model["name"])
        );

    [Theory]
    [InlineData("")]
    [InlineData("forecast")]
    [InlineData("backtest")]
    [InlineData("models")]
    public void Help_has_examples(string command)
    {
        Outcome run = tool.Run($"{command} --help");
        Assert.Equal(0, run.Code);
        Assert.Contains($"Examples:\n  wattcast {command}", run.Output);
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
