using CsCheck;
using NodaTime;
using Wattcast.Catalogue;
using Wattcast.Evaluation;
using Wattcast.Reports.Backtests;
using Wattcast.Reports.Charts;
using Wattcast.Series;
using Wattcast.Tests.Cli;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Reports;

public sealed class ReportTests : IDisposable
{
    private readonly Tool tool = new();

    [Fact]
    public void The_lead_gives_the_peak_of_the_first_whole_local_day()
    {
        tool.Write("load.csv", Generated.Series(40, zone: "Europe/Berlin", end: "2025-06-03T09:00", noise: 0));
        tool.Run("forecast load.csv --zone Europe/Berlin --model last-week --report r.html");
        Assert.Contains(
            "On Wednesday 4 June the load is expected to peak at 120 kW, most likely at 13:00.",
            File.ReadAllText(tool.PathOf("r.html"))
        );
    }

    [Theory]
    [InlineData("forecast load.csv --out f.csv --report missing/r.html", 1)]
    [InlineData("forecast load.csv --report load.csv", 2)]
    [InlineData("forecast load.csv --report r.txt", 2)]
    [InlineData("backtest load.csv --test-from 2030-01-01 --report r.html", 1)]
    public void A_run_that_fails_leaves_no_file(string command, int code)
    {
        tool.Write("load.csv", Generated.Series(20));
        Assert.Equal(code, tool.Run(command).Code);
        Assert.Equal(["load.csv"], tool.Files);
    }

    [Theory]
    [InlineData("forecast", "What to expect</h2>")]
    [InlineData("backtest", "The worst days</h2>")]
    public void Many_series_get_a_row_each_and_a_few_get_pages(string command, string heading)
    {
        tool.Write(
            "load.csv",
            [
                Generated.Series(30, _ => 0) with
                {
                    Name = "zero",
                },
                Generated.Series(0.2) with
                {
                    Name = "short",
                },
                .. Enumerable.Range(1, 4).Select(seed => Generated.Series(30, seed: seed) with { Name = $"m{seed}" }),
            ]
        );
        Assert.Equal(3, tool.Run($"{command} load.csv --model last-week --report r.html").Code);
        string page = File.ReadAllText(tool.PathOf("r.html")).Split("</main>")[0];
        Assert.Equal(3, page.Split(heading).Length - 1);
        Assert.Contains(">m4</td>", page);
        Assert.Contains("Series left out", page);
        Assert.DoesNotContain("NaN", page);
    }

    [Theory]
    [InlineData("48h", 24)]
    [InlineData("tomorrow", 5)]
    [InlineData("1h", 24)]
    public void The_detail_agrees_with_the_scores(string horizon, int everyHours)
    {
        LoadSeries load = Generated
            .Series(80, zone: "Europe/Berlin", end: "2025-04-10T00:00")
            .Changed((index, value) => index % 50 == 7 ? double.NaN : value);
        var options = new BacktestOptions
        {
            Horizon = Horizon.Parse(horizon),
            Every = Duration.FromHours(everyHours),
            TestTo = new(2025, 4, 3),
        };
        var detail = new BacktestDetail(load, options);
        Dictionary<int, double> latest = [];
        Scores scores = Backtest
            .Run(
                ModelCatalogue.Create("last-week", true),
                load,
                options,
                issued =>
                {
                    detail.Add(issued);
                    issued.Forecast.ToList().ForEach(point => latest[point.GridIndex] = point.Value);
                },
                TestContext.Current.CancellationToken
            )
            .Scores;

        Assert.All([detail.ByDay, detail.ByHour, detail.ByLead], tally =>
            Assert.Equal(scores.Mae, tally.InOrder.Sum(entry => entry.Sums.Absolute) / scores.Points, 9)
        );
        Assert.Equal(scores.Coverage.Select(band => band.Observed), detail.Coverage.Skip(1).Take(2), (a, b) =>
            Math.Abs(a - b) < 1e-9
        );
        Assert.Equal(latest, detail.Latest().Points.Where(point => !double.IsNaN(point.Value)).ToDictionary());
    }

    [Fact]
    public void Thinning_keeps_order_and_extremes_within_its_budget() =>
        Gen.Double[-1e6, 1e6]
            .Array[1, 500]
            .ForAll(values =>
            {
                (int Index, double Value)[] kept = [.. Envelope.Of(values, first: 7, mostPoints: 40).Points];
                Assert.InRange(kept.Length, 1, 40);
                Assert.Equal(kept.Order(), kept);
                Assert.All(kept, point => Assert.Equal(values[point.Index - 7], point.Value));
                Assert.Equal(
                    (values.Min(), values.Max()),
                    (kept.Min(point => point.Value), kept.Max(point => point.Value))
                );
            });

    [Fact]
    public void The_track_record_matches_the_noise_of_the_series()
    {
        // Two readings with 5% of normal noise each differ by 5% * 2 / sqrt(pi) on average.
        LoadSeries load = Generated.Series(200, noise: 0.05);
        TrackRecord record = ModelCatalogue
            .Create("last-week", true)
            .Fit(load, Horizon.Hours(24), cancellationToken: TestContext.Current.CancellationToken)
            .Forecast(load)
            .TrackRecord;
        Assert.Equal(10 / Math.Sqrt(Math.PI), record.Wape, 0.4);
        Assert.Equal(80, record.Coverage, 5.0);
        Assert.InRange(record.Days, 58, 60);
    }

    public void Dispose() => tool.Dispose();
}
