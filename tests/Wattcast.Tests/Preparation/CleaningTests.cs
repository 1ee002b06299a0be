using CsCheck;
using NodaTime;
using Wattcast.Preparation;
using Wattcast.Series;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Preparation;

public class CleaningTests
{
    private static IReadOnlyList<Notice> Notices(LoadSeries series) => CleanHistory.Whole(series.Whole()).Notices;

    private static double Sun(LocalDateTime time) =>
        Math.Max(0, 5 * Math.Cos((time.Hour - 12) * Math.PI / 10) * (Math.Abs(time.Hour - 12) < 6 ? 1 : 0));

    [Theory]
    [InlineData(1, 1e6)]
    [InlineData(60, 1e6)]
    [InlineData(60, -9999)]
    [InlineData(400, 900)]
    public void A_spike_is_left_out_with_a_warning_that_gives_its_time(int days, double value)
    {
        LoadSeries series = Generated.Series(days).Changed((index, load) => index == days * 24 - 5 ? value : load);
        var clean = CleanHistory.Whole(series.Whole());
        Notice notice = Assert.Single(clean.Notices);
        Assert.True(notice is { Kind: NoticeKind.Spike, IsWarning: true });
        Assert.Contains("2025-06-03 19:00", notice.Message);
        Assert.True(double.IsNaN(clean.Trusted(days * 24 - 5)));
        Assert.InRange(clean[days * 24 - 5], 50, 80);
        Assert.False(clean.HasExported);
    }

    [Theory]
    [InlineData(0, 60)]
    [InlineData(73.5, 60)]
    [InlineData(0, 10)]
    public void A_stuck_or_dead_meter_is_named_with_its_times(double value, int days)
    {
        int end = days * 24;
        Notice notice = Assert.Single(
            Notices(
                Generated.Series(days).Changed((index, load) => index >= end - 72 && index < end - 24 ? value : load)
            )
        );
        Assert.True(notice is { Kind: NoticeKind.Stuck, IsWarning: true });
        Assert.Contains("2025-06-01 00:00 to 2025-06-03 00:00", notice.Message);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(9)]
    [InlineData(16)]
    [InlineData(200)]
    public void Zeros_exports_and_constants_are_normal(int days)
    {
        Assert.Empty(Notices(Generated.Series(days, Sun)));
        Assert.Empty(Notices(Generated.Series(days, time => -Sun(time), minutes: 15)));
        Assert.Empty(Notices(Generated.Series(days, time => 2 - Sun(time))));
        Assert.Empty(Notices(Generated.Series(days, _ => 42, noise: 0)));
        Assert.Empty(
            Notices(
                Generated.Series(days, time => time.DayOfWeek >= IsoDayOfWeek.Saturday ? 0 : Generated.Office(time))
            )
        );
    }

    [Fact]
    public void A_lasting_new_level_is_no_spike()
    {
        LoadSeries series = Generated.Series(90).Changed((index, load) => index >= 87 * 24 ? load + 2000 : load);
        Assert.Equal("load_changed", Assert.Single(Notices(series)).Code);
        Assert.Equal(series.Values, CleanHistory.Whole(series.Whole()).TrustedReadings);
    }

    [Fact]
    public void A_site_that_has_been_off_for_over_a_week_is_believed()
    {
        var clean = CleanHistory.Whole(
            Generated.Series(90).Changed((index, load) => index >= 80 * 24 ? 0 : load).Whole()
        );
        Assert.True(Assert.Single(clean.Notices).IsWarning);
        Assert.Equal(0, clean.Trusted(85 * 24));
    }

    [Fact]
    public void Short_gaps_get_a_line_and_long_ones_last_week_but_neither_is_a_target()
    {
        LoadSeries series = Generated
            .Series(30)
            .Changed((index, load) => index is 300 or (>= 500 and < 560) ? double.NaN : load);
        var clean = CleanHistory.Whole(series.Whole());
        Assert.Equal((series.Values[299] + series.Values[301]) / 2, clean[300], 9);
        Assert.Equal(series.Values[530 - 168], clean[530]);
        Assert.True(double.IsNaN(clean.Trusted(300)) && double.IsNaN(clean.Trusted(530)));
        Assert.StartsWith("61 readings are missing in 2 gaps", Assert.Single(clean.Notices).Message);
    }

    [Fact]
    public void Cleaning_is_finite_and_blind_to_what_follows_the_origin() =>
        Gen.Select(Gen.Int[24, 900], Gen.Int[0, 1000], Gen.Double[0, 0.9])
            .ForAll(
                (known, seed, missingShare) =>
                {
                    var random = new Random(seed);
                    LoadSeries series = Generated
                        .Series(40, seed: seed)
                        .Changed(
                            (index, load) =>
                                index is 0 or 959 ? load
                                : random.NextDouble() < missingShare ? double.NaN
                                : random.Next(100) == 0 ? 1e7
                                : load
                        );
                    double[] Cleaned(LoadSeries whole) =>
                        CleanHistory.Whole(new History(whole, known)).Filled.ToArray();
                    Assert.All(Cleaned(series), value => Assert.True(double.IsFinite(value)));
                    Assert.Equal(Cleaned(series), Cleaned(series.Changed((index, load) => index >= known ? -5 : load)));
                },
                cases: 60
            );
}
