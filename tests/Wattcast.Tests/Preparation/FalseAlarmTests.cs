using NodaTime;
using Wattcast.Evaluation;
using Wattcast.Preparation;
using Wattcast.Series;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Preparation;

/// <summary>Healthy meters that look faulty, beside the faults that they look like.</summary>
public class FalseAlarmTests
{
    private static readonly int[] Minutes = [5, 15, 30, 60];

    private static double Home(LocalDateTime time) => 0.3 + 0.9 * Math.Exp(-Math.Pow((time.Hour - 19) / 2.5, 2));

    private static double Sun(LocalDateTime time) => Math.Max(0, 5 * Math.Cos((time.Hour - 12) * Math.PI / 12) - 1);

    private static CleanHistory Cleaned(LoadSeries series) => CleanHistory.Whole(series.Whole());

    private static string[] Warnings(LoadSeries series) =>
        [.. Cleaned(series).Notices.Where(notice => notice.IsWarning).Select(notice => notice.Code)];

    /// <summary>A copy whose readings from so many days ago, for so many days, are changed.</summary>
    private static LoadSeries Spell(LoadSeries series, double daysAgo, double days, Func<double, double> change)
    {
        int first = series.Count - (int)(daysAgo * series.Grid.StepsPerDay);
        int end = first + (int)(days * series.Grid.StepsPerDay);
        return series.Changed((index, load) => index >= first && index < end ? change(load) : load);
    }

    /// <summary>Runs a test at every step, with the days of history and a seeded source for its other choices.</summary>
    private static void ForSites(Action<int, int, Random> test)
    {
        for (int seed = 0; seed < 40; seed++)
        {
            var random = new Random(seed);
            test(Minutes[seed % Minutes.Length], random.Next(28, 100), random);
        }
    }

    private static LoadSeries Charger(int days, int minutes, Random random)
    {
        double[] hours = [.. Enumerable.Range(0, days * 24).Select(_ => random.Next(8) == 0 ? 7.0 : 0)];
        return Generated.Series(days, minutes: minutes).Changed((index, _) => hours[index * minutes / 60]);
    }

    [Fact]
    public void A_charger_may_stand_idle_for_days() =>
        ForSites(
            (minutes, days, random) =>
            {
                double idleDays = 2 + 3 * random.NextDouble();
                LoadSeries series = Spell(Charger(days, minutes, random), idleDays + random.Next(9), idleDays, _ => 0);
                Assert.Empty(Warnings(series));
                Assert.Equal(series.Values, Cleaned(series).TrustedReadings);
            }
        );

    [Fact]
    public void A_long_idle_spell_is_left_out_once_it_is_over()
    {
        LoadSeries charger = Charger(90, 60, new Random(1));
        var over = Cleaned(Spell(charger, 30, 20, _ => 0));
        Notice notice = Assert.Single(over.Notices, notice => notice.Kind == NoticeKind.Stuck);
        Assert.Equal(("long_idle", false), (notice.Code, notice.IsWarning));
        Assert.False(over.IsTrusted(70 * 24));
        Assert.Equal(0, Cleaned(Spell(charger, 20, 20, _ => 0)).Trusted(80 * 24));
    }

    [Fact]
    public void A_solar_site_that_gives_nothing_for_days_is_not_idle() =>
        ForSites(
            (minutes, days, random) =>
                Assert.Equal(
                    ["meter_stuck"],
                    Warnings(Spell(Generated.Series(days, Sun, minutes), 5, 2 + random.Next(3), _ => 0))
                )
        );

    [Fact]
    public void A_rounded_or_limited_load_may_hold_a_value_for_hours() =>
        ForSites(
            (minutes, days, random) =>
            {
                LoadSeries office = Generated.Series(days, minutes: minutes, seed: random.Next());
                double daysAgo = 1 + 10 * random.NextDouble();
                LoadSeries rounded = office.Changed((_, load) => Math.Round(load));
                Assert.Empty(Warnings(Spell(rounded, daysAgo, 0.4, _ => 70)));
                Assert.Empty(Warnings(Spell(office, daysAgo, 0.4, _ => 130)));
                Assert.Equal(["meter_stuck"], Warnings(Spell(office, daysAgo, 0.4, _ => 70)));
                Assert.Equal(["meter_stuck"], Warnings(Spell(rounded, 4, 3, _ => 70)));
            }
        );

    [Theory]
    [InlineData(4, "rare_peaks", false)]
    [InlineData(15, "rare_peaks", false)]
    [InlineData(150, "spikes", true)]
    [InlineData(-15, "spikes", true)]
    public void A_peak_that_a_home_could_draw_is_a_note(double kilowatts, string code, bool isWarning)
    {
        var clean = Cleaned(Spell(Generated.Series(60, Home, noise: 0.1), 0.5, 1 / 24.0, _ => kilowatts));
        Notice notice = Assert.Single(clean.Notices);
        Assert.Equal((code, isWarning), (notice.Code, notice.IsWarning));
        Assert.False(clean.IsTrusted(59 * 24 + 12));

        // No model learns from it, but a real one is billed.
        PeriodSoFar today = PeriodSoFar.Of(clean, 59 * 24)!;
        Assert.Equal((!isWarning, isWarning ? 1 : 0), (today.Peak == kilowatts, today.Estimated));
    }

    [Fact]
    public void A_dead_meter_is_no_new_unit() =>
        ForSites(
            (minutes, days, random) =>
            {
                LoadSeries healthy = Generated.Series(days, minutes: minutes, seed: random.Next());
                double length = 0.5 + 6 * random.NextDouble();
                double lowest = -random.Next(2);
                // Noise of about a thousandth of the load, which is where kilowatts would be after watts.
                LoadSeries series = Spell(healthy, length + 7 * random.Next(2), length, _ =>
                    0.14 * double.Lerp(lowest, 1, random.NextDouble())
                );
                Assert.Equal(["meter_dead"], Warnings(series));
                Assert.Equal(healthy.Values[10], Cleaned(series).Trusted(10));
            }
        );

    [Fact]
    public void A_dead_spell_of_weeks_is_found_once_it_is_over()
    {
        var random = new Random(1);
        Assert.Equal(["meter_dead"], Warnings(Spell(Generated.Series(90), 30, 20, _ => 0.1 * random.NextDouble())));
    }

    [Fact]
    public void A_site_on_standby_has_not_changed_its_meter() =>
        ForSites(
            (minutes, days, random) =>
            {
                LoadSeries healthy = Generated.Series(days, Home, minutes, noise: 0.3, seed: random.Next());
                double length = 1 + random.Next(14);
                double standby = 0.02 + 0.1 * random.NextDouble();
                LoadSeries series = Spell(healthy, length + random.Next(3), length, _ =>
                    standby * (1 + 0.1 * random.NextDouble())
                );
                Assert.False(Cleaned(series).HasJumped);
            }
        );

    [Fact]
    public void A_jump_is_found_on_a_net_load_after_a_gap_and_when_it_is_undone() =>
        ForSites(
            (minutes, days, random) =>
            {
                double factor = new[] { 1000, 0.001, -1 }[random.Next(3)];
                LoadSeries healthy = Generated.Series(days, time => 4 * Home(time) - Sun(time), minutes, noise: 0.1);
                int daysAgo = 3 + random.Next(5);
                LoadSeries jumped = Spell(healthy, daysAgo, daysAgo, load => factor * load);
                double FirstOver(LoadSeries series) => Cleaned(series).Trusted(0) / healthy.Values[0];
                Assert.Equal(1, FirstOver(jumped) / factor, 9);
                Assert.Equal(1, FirstOver(Spell(jumped, daysAgo + 10, 10, _ => double.NaN)) / factor, 9);
                LoadSeries undone = Spell(healthy, 10, 3, load => factor * load);
                Assert.Equal(["meter_changed", "meter_changed"], Warnings(undone));
                Assert.Equal(1, FirstOver(undone), 9);
            }
        );
}
