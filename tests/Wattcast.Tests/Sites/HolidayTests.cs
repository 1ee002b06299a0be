using NodaTime;
using Wattcast.Models;
using Wattcast.Series;
using Wattcast.Tests.Cli;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Sites;

public class HolidayTests
{
    private static readonly LoadSeries London = Generated.Series(60, zone: "Europe/London", end: "2025-05-26T00:00");

    [Theory]
    [InlineData("uk", 8, 25, true)]
    [InlineData("GB-SCT", 8, 25, false)]
    [InlineData("de-by", 6, 19, true)]
    [InlineData("DE", 6, 19, false)]
    [InlineData("AU-VIC", 11, 4, true)]
    [InlineData("US", 11, 27, true)]
    [InlineData("CA-ON", 2, 17, true)]
    public void Published_holidays_of_2025_are_known(string code, int month, int day, bool isHoliday) =>
        Assert.Equal(
            isHoliday,
            Countries.Holidays(Countries.Find(code), 2025).Contains(new LocalDate(2025, month, day))
        );

    [Fact]
    public void Every_listed_code_has_holidays_over_the_years() =>
        Assert.All(Countries.Codes, code =>
            Assert.All(Enumerable.Range(2000, 32), year => Assert.NotEmpty(Countries.Holidays(code, year)))
        );

    [Fact]
    public void The_days_are_those_that_the_package_lists_as_observed() =>
        Assert.All(Countries.Codes.Where(code => IsPackaged(code) && code is not ("JP" or "KZ")), code =>
            Assert.Equal(
                PublicHoliday
                    .PublicHolidayFactory.GetPublicHolidayForCountry(code)
                    .PublicHolidays(2022)
                    .Select(day => LocalDate.FromDateTime(day))
                    .ToHashSet(),
                Countries.Holidays(code, 2022).ToHashSet()
            )
        );

    [Theory]
    [InlineData("Europe/Oslo", "NO")]
    [InlineData("US/Eastern", "US")]
    [InlineData("CET", "")]
    [InlineData("UTC", "")]
    [InlineData("Asia/Dubai", "AE")]
    [InlineData("Asia/Calcutta", "IN")]
    [InlineData("Africa/Nairobi", "")]
    public void Only_a_place_tells_the_country(string zone, string country) =>
        Assert.Equal(country, Countries.Of(Generated.Zone(zone)) ?? "");

    [Fact]
    public void A_guess_extends_only_a_column_that_agrees_and_a_named_country_adds_to_any()
    {
        HolidayCalendar guess = HolidayCalendar.Empty.WithCountry("GB", CountryRole.Guessed);
        LoadSeries With(double[] column) => London with { Inputs = [new(KnownInput.Holiday, column)] };
        LoadSeries agreeing = With(London.WithHolidays("GB").Inputs[0].Values[..London.Count]),
            other = With([1, .. new double[London.Count - 1]]);
        Assert.Equal(1, guess.AddTo(agreeing).Inputs[0][London.Count]);
        Assert.Same(other, guess.AddTo(other));
        KnownInput added = other.WithHolidays("GB").Inputs[0];
        Assert.Equal(
            (1, 1, 1),
            (added[0], added[London.Grid.IndexFrom(Generated.Local("2025-05-05T12:00"))], added[London.Count])
        );
    }

    [Fact]
    public void A_saved_model_keeps_its_country_and_closed_days()
    {
        using var tool = new Tool();
        tool.Write("load.csv", London);
        File.WriteAllText(tool.PathOf("closed.txt"), "from,to\n2025-05-27..2025-05-28, stocktaking\n");
        const string Options = "--model profile --zone Europe/London --horizon 4d";
        Assert.Equal(0, tool.Run($"train load.csv {Options} --country GB --closed closed.txt --out m.wattcast").Code);
        Outcome direct = tool.Run($"forecast load.csv {Options} --closed closed.txt");
        Assert.Contains("holidays of GB", direct.Errors);
        Assert.Equal(direct.Output, tool.Run("forecast load.csv --model m.wattcast").Output);
        Assert.NotEqual(direct.Output, tool.Run("forecast load.csv --model m.wattcast --country none").Output);
        Assert.NotEqual(direct.Output, tool.Run($"forecast load.csv {Options}").Output);
        Assert.DoesNotContain("holidays of", tool.Run("forecast load.csv --model profile").Errors);
        Assert.Contains("DE-BY", tool.Run("forecast load.csv --country DE-XX").Errors);
    }

    [Theory]
    [InlineData("--zone UTC", "since the site's country is not known. Add --country")]
    [InlineData("--zone Africa/Nairobi", "since those of KE are not known. List them")]
    [InlineData("--zone Europe/London", null)]
    [InlineData("--zone UTC --country none", null)]
    public void A_note_says_when_no_holidays_are_used(string options, string? cause)
    {
        using var tool = new Tool();
        tool.Write("load.csv", London);
        string told = tool.Run($"forecast load.csv --model profile {options}").Errors;
        if (cause is null)
            Assert.DoesNotContain("No public holidays", told);
        else
            Assert.Contains($"No public holidays are used, {cause}", told);
    }

    [Fact]
    public void Years_without_rules_fail_only_a_country_that_was_named()
    {
        LoadSeries load = Generated.Series(20, zone: "Asia/Seoul", end: "2060-06-04T00:00");
        var job = new ForecastJob("24h", "profile");
        CancellationToken stop = TestContext.Current.CancellationToken;
        FittedModel model = Forecaster.Fit(load, job, cancellationToken: stop);
        Assert.Contains(model.Forecast(load).Notices, notice => notice.Code == "holiday_years_unknown");
        var named = new Site { Country = "KR" };
        Assert.Contains(
            "not known for 2060",
            Assert.Throws<WattcastException>(() => Forecaster.Forecast(load, job, named, stop)).Message
        );
    }

    // The tool runs without the system's cultures, which a test in this process cannot show.
    [Fact]
    public void The_tool_itself_can_look_up_holidays()
    {
        using var tool = new Tool();
        tool.Write("load.csv", London);
        Outcome outcome = tool.RunApart("forecast load.csv --model profile --country GB --out out.csv");
        Assert.True(outcome.Code == 0, outcome.Errors);
    }

    [Theory]
    [InlineData("2025-03-04..2025-03-05 Works|2025-12-24", null)]
    [InlineData("04/03/2025 - 05/03/2025,Works|24/12/2025", null)]
    [InlineData("3/4/2025|3/5/2025|2025-12-24", false)]
    [InlineData("Von;Bis|4.3.2025;5.3.2025;Umbau|2025-12-24", null)]
    [InlineData("4 March 2025 to 5-Mar-2025|Dec 24, 2025 Christmas Eve", null)]
    public void Closed_days_may_be_written_in_the_usual_ways(string lines, bool? dayFirst)
    {
        using var tool = new Tool();
        File.WriteAllLines(tool.PathOf("closed.txt"), lines.Split('|'));
        Assert.Equal(
            [new(2025, 3, 4), new(2025, 3, 5), new(2025, 12, 24)],
            Wattcast.Files.ClosedDaysFile.Read(tool.PathOf("closed.txt"), dayFirst).Order().ToArray()
        );
    }

    [Theory]
    [InlineData("04/12/2025")]
    [InlineData("12/24/2025..24/12/2025")]
    [InlineData("2025-02-30")]
    [InlineData("2025-03-02,2025-03-01")]
    [InlineData("2025-03-01,2025-03-05,2025-03-09")]
    public void A_doubtful_closed_day_is_refused(string line)
    {
        using var tool = new Tool();
        File.WriteAllText(tool.PathOf("closed.txt"), line);
        Assert.Contains(
            "line 1",
            Assert
                .Throws<WattcastException>(() => Wattcast.Files.ClosedDaysFile.Read(tool.PathOf("closed.txt")))
                .Message
        );
    }

    private static bool IsPackaged(string code) =>
        Enum.TryParse<PublicHoliday.PublicHolidayCountryCode>(code, ignoreCase: true, out _);
}
