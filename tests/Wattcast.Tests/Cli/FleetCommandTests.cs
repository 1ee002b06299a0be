using System.Globalization;
using Wattcast.Series;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Cli;

public sealed class FleetCommandTests : IDisposable
{
    private const string Tree = "series,parent\nm0,north\nm1,north\nm2,south\nnorth,all\nsouth,all\n";

    private readonly Tool tool = new();

    public void Dispose() => tool.Dispose();

    [Theory]
    [InlineData("bottom-up")]
    [InlineData("diagonal")]
    [InlineData("shrink")]
    public void Levels_add_up_without_a_meter_that_fails(string method)
    {
        tool.Write(
            "load.csv",
            [.. Meters(4), Generated.Series(0.2) with { Name = "new" }, Generated.Series(30) with { Name = "south" }]
        );
        File.WriteAllText(tool.PathOf("tree.csv"), Tree + "new,south\n");
        Outcome run = tool.Run(
            $"forecast load.csv --model profile --hierarchy tree.csv --reconcile {method} --report fleet.html"
        );
        var values = run
            .Lines.Skip(1)
            .Select(line => line.Split(','))
            .ToLookup(cells => cells[0], cells => double.Parse(cells[2], CultureInfo.InvariantCulture));

        Assert.Equal(3, run.Code);
        Assert.Equal(["m0", "m1", "m2", "m3", "north", "south", "all"], values.Select(series => series.Key));
        Assert.All(values["all"].Index(), total =>
            Assert.Equal(
                total.Item,
                Enumerable.Range(0, 3).Sum(meter => values[$"m{meter}"].ElementAt(total.Index)),
                1e-6 * total.Item
            )
        );
        Assert.Contains("warning: all: This total leaves out meters that could not be forecast: new.", run.Errors);
        Assert.Contains("are in no total: m3.", run.Errors);
        Assert.Contains("are not used: south.", run.Errors);
        Assert.Contains("The total: all", File.ReadAllText(tool.PathOf("fleet.html")));
    }

    [Theory]
    [InlineData("--reconcile shrink", 2, "needs a tree")]
    [InlineData("--hierarchy tree.csv --quantiles none", 2, "come from the quantiles")]
    [InlineData("--hierarchy tree.csv --point median", 2, "Medians do not add up")]
    [InlineData("--hierarchy tree.csv --out tree.csv", 2, "overwrite")]
    [InlineData("--hierarchy load.csv", 1, "series and parent")]
    [InlineData("--hierarchy tree.csv", 1, "line 4: \"m2\" is neither")]
    public void A_hierarchy_that_cannot_be_used_is_explained(string options, int code, string message)
    {
        tool.Write("load.csv", Meters(2));
        File.WriteAllText(tool.PathOf("tree.csv"), Tree);
        Outcome run = tool.Run($"forecast load.csv {options}");
        Assert.Equal(code, run.Code);
        Assert.Contains(message, run.Errors);
    }

    [Theory]
    [InlineData("forecast")]
    [InlineData("backtest")]
    public void Notices_are_counted_and_every_failure_is_named(string command)
    {
        tool.Write(
            "load.csv",
            [
                .. Meters(20)
                    .Select(load =>
                        load.Changed((index, value) => index == 50 ? double.NaN : value) with
                        {
                            Name = load.Name,
                        }
                    ),
                .. Enumerable.Range(0, 8).Select(meter => Generated.Series(0.2) with { Name = $"new{meter}" }),
            ]
        );
        Outcome run = tool.Run($"{command} load.csv --model last-week --report fleet.html");
        string[] lines = run.Errors.Split('\n');

        Assert.Equal(6, lines.Count(line => line.Contains("1 reading is missing", StringComparison.Ordinal)));
        Assert.Contains("14 more like this", run.Errors);
        Assert.Equal(8, lines.Count(line => line.StartsWith("error:", StringComparison.Ordinal)));
        string page = File.ReadAllText(tool.PathOf("fleet.html"));
        Assert.All(["The total", "The spread of errors", "The worst meters", "What was found"], heading =>
            Assert.Contains(heading, page)
        );
    }

    [Fact]
    public void Each_file_of_a_folder_is_a_meter_and_fails_alone()
    {
        string folder = Directory.CreateDirectory(tool.PathOf("meters")).FullName;
        tool.Write("meters/named.csv", Meters(2));
        string[] unnamed =
        [
            .. File.ReadLines(tool.PathOf("meters/named.csv"))
                .Take(300)
                .Select(line => line.Split(','))
                .Select(cells => $"{cells[0]},{cells[2]}"),
        ];
        File.WriteAllLines(tool.PathOf("meters/a.csv"), unnamed);
        File.WriteAllLines(tool.PathOf("meters/b.csv"), unnamed);
        File.WriteAllText(tool.PathOf("meters/broken.csv"), "no readings here\n");
        string[] Names(string arguments) =>
            [
                .. tool.Run($"forecast {arguments} --model naive")
                    .Lines.Skip(1)
                    .Select(line => line.Split(',')[0])
                    .Distinct(),
            ];

        Assert.Equal(["a", "b", "m0", "m1"], Names(folder));
        Assert.Equal(["b"], Names($"{folder} --load b"));
        Assert.Equal(["load"], Names("meters/a.csv meters/b.csv"));
        Outcome run = tool.Run($"forecast {folder} --model naive");
        Assert.Equal(3, run.Code);
        Assert.Contains("error: broken:", run.Errors);
        Assert.Equal(2, tool.Run($"forecast {folder} --out meters/a.csv").Code);
    }

    private static LoadSeries[] Meters(int count) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(meter => Generated.Series(30, seed: meter + 1) with { Name = $"m{meter}" }),
        ];
}
