using NodaTime;
using Wattcast.Catalogue;
using Wattcast.Files;
using Wattcast.Models;
using Wattcast.Series;
using Wattcast.Tests.Cli;
using Wattcast.Tests.Support;
using static NodaTime.IsoDayOfWeek;

namespace Wattcast.Tests.Sites;

public class WeekendTests
{
    private static readonly ForecastJob Profile = new("7d", "profile");

    private static CancellationToken Stop => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("Asia/Riyadh", null, "2025-06-04", "fri,sat")]
    [InlineData("Asia/Riyadh", "none", "2012-06-04", "thu,fri")]
    [InlineData("Asia/Dubai", null, "2021-06-04", "fri,sat")]
    [InlineData("Asia/Dubai", null, "2025-06-04", "sat,sun")]
    [InlineData("Asia/Kuwait", null, "2025-06-04", "fri,sat")]
    [InlineData("Asia/Kathmandu", null, "2025-06-04", "sat")]
    [InlineData("UTC", "IL", "2025-06-04", "fri,sat")]
    [InlineData("UTC", null, "2025-06-04", "sat,sun")]
    public void The_default_is_the_countrys(string zone, string? country, string end, string expected)
    {
        LoadSeries load = Generated.Series(30, _ => 10, zone: zone, end: $"{end}T00:00");
        WeekendChoice weekend = new Site { Country = country }
            .AddTo(load, Stop)
            .Whole()
            .Weekend;
        Assert.Equal(expected, weekend.Days.ToString());
        Assert.Equal(
            expected == "sat,sun" ? [] : ["weekend_of_country"],
            weekend.Notices.Select(notice => notice.Code)
        );
    }

    [Theory]
    [InlineData("fri,sat", 60)]
    [InlineData("sun", 15)]
    [InlineData("mon,tue", 1440)]
    [InlineData("fri,sat,sun", 60)]
    public void Clear_readings_tell_the_days_off(string days, int minutes)
    {
        Weekend off = Weekend.Parse(days).Value;
        double Shape(LocalDateTime time) => off.Days.Contains(time.DayOfWeek) ? 60 : 100;
        LoadSeries load = Generated.Series(40, Shape, minutes, "Europe/Berlin", end: "2025-04-09T00:00");
        Forecast forecast = Forecaster.Forecast(load, Profile, cancellationToken: Stop);
        Assert.Equal(
            days,
            Assert.Single(forecast.Notices, notice => notice.Code == "weekend_from_readings").Values["weekend"]
        );
        Assert.InRange(forecast.PercentOff(Shape), 0, 2);
    }

    [Fact]
    public void Homes_and_flat_or_noisy_loads_show_none()
    {
        for (int seed = 0; seed < 200; seed++)
        {
            var random = new Random(seed);
            double[] levels = [.. Enumerable.Range(0, 366).Select(_ => 1 + seed % 4 * 0.3 * random.NextDouble())];
            double busyWeekend = 1 + seed % 3 * 0.2;
            double Shape(LocalDateTime time) => levels[time.DayOfYear] * (time.DayOfWeek >= Saturday ? busyWeekend : 1);
            LoadSeries load = Generated.Series(
                21 + seed % 5 * 14,
                Shape,
                minutes: 360,
                noise: seed % 7 * 0.05,
                seed: seed
            );
            Assert.Null(WeekendFinder.Find(load.Values, load.Grid));
        }
    }

    [Fact]
    public void Real_homes_hardly_ever_show_one()
    {
        string folder = Repository.Path("../shared/corpus");
        Assert.SkipUnless(Directory.Exists(folder), "The corpus is not in ../shared.");
        string[] sources = ["ausgrid_homes", "fontana_homes", "sgsc_homes"];
        int tried = 0;
        int fired = 0;
        foreach (string source in sources)
        {
            var options = new ReadOptions
            {
                Load = "all",
                Zone = Generated.Zone(source == "fontana_homes" ? "America/Los_Angeles" : "Australia/Sydney"),
            };
            foreach (LoadSeries home in LoadFile.ReadAll(Path.Combine(folder, $"{source}.csv.gz"), options, Stop))
            {
                int week = 7 * home.Grid.StepsPerDay;
                for (int end = 3 * week; end <= home.Count; end += week)
                {
                    tried++;
                    Weekend? found = WeekendFinder.Find(home.Values[..end], home.Grid);
                    fired += found is null || found == Weekend.SaturdayAndSunday ? 0 : 1;
                }
            }
        }
        TestContext.Current.TestOutputHelper.WriteLine($"Another weekend in {fired} of {tried} histories.");
        Assert.InRange(fired / (double)tried, 0, 0.001);
    }

    [Fact]
    public void A_backtest_keeps_the_weekend_from_before_its_first_origin()
    {
        var from = new LocalDate(2025, 2, 24);
        LoadSeries load = Generated.Series(128, time => time.Date < from ? Generated.Office(time) : Gulf(time));
        double Wape(Site site) => Forecaster.Backtest(load, new("24h", "profile"), site, from, null, Stop).Scores.Wape;
        Assert.Equal("fri,sat", new Site().AddTo(load, Stop).Whole().Weekend.Days.ToString());
        Assert.Equal(Wape(new() { Weekend = [Saturday, Sunday] }), Wape(new()));
    }

    [Fact]
    public void A_saved_model_keeps_its_weekend_until_another_is_named()
    {
        using var tool = new Tool();
        tool.Write("load.csv", Generated.Series(14, Gulf));
        const string Options = "--model profile --horizon 7d --quantiles none";
        Assert.Equal(0, tool.Run($"train load.csv {Options} --weekend Friday,SAT --out m.wattcast").Code);
        string named = tool.Run($"forecast load.csv {Options} --weekend fri,sat").Output;
        string usual = tool.Run($"forecast load.csv {Options}").Output;
        Assert.NotEqual(named, usual);
        Assert.Equal(named, tool.Run("forecast load.csv --model m.wattcast --quantiles none").Output);
        Assert.Equal(usual, tool.Run("forecast load.csv --model m.wattcast --quantiles none --weekend sat,sun").Output);
    }

    [Fact]
    public void A_shared_model_gives_each_series_its_own_weekend()
    {
        LoadSeries[] fleet = [Generated.Series(28), Generated.Series(28, Gulf) with { Name = "gulf" }];
        IReadOnlyList<FleetForecast> meters = Forecaster.ForecastFleet(fleet, new("2h", "global"), null, Stop);
        Assert.Equal(
            [false, true],
            meters.Select(meter => meter.Forecast.Notices.Any(notice => notice.Code == "weekend_from_readings"))
        );
    }

    [Theory]
    [InlineData("profile")]
    [InlineData("global")]
    public void A_model_of_the_first_release_keeps_Saturday_and_Sunday(string name)
    {
        FittedModel model = ModelFile.Load(
            Repository.Path($"tests/Wattcast.Tests/Release/Fixtures/models-1/{name}.wattcast")
        );
        History history = new Site().AddTo(Generated.Series(30, Gulf, zone: "Asia/Riyadh"), Stop).Whole();
        Assert.Equal("sat,sun", history.Keeping(model.Needs.Weekend).Weekend.Days.ToString());
    }

    [Fact]
    public void A_baseline_takes_like_days_from_the_sites_weekend()
    {
        LoadSeries load = Generated.Series(60, Gulf, zone: "Asia/Kuwait");
        Baseline friday = Forecaster.Baselines(load, ["2025-05-30T13:00/2025-05-30T16:00"], cancellationToken: Stop)[0];
        Assert.InRange(friday.Shed, -8, 8);
        Assert.Contains(friday.Notices, notice => notice.Code == "weekend_of_country");
    }

    [Theory]
    [InlineData("fri,,sat")]
    [InlineData("s")]
    [InlineData("mon,tue,wed,thu,fri,sat,sun")]
    public void A_wrong_weekend_is_refused(string days)
    {
        using var tool = new Tool();
        tool.Write("load.csv", Generated.Series(3));
        Assert.Contains("such as fri,sat", tool.Run($"forecast load.csv --weekend {days}").Errors);
        Assert.Throws<OptionException>(() => new Site { Weekend = [None] });
    }

    private static double Gulf(LocalDateTime time) => Generated.Office(time.PlusDays(1));
}
