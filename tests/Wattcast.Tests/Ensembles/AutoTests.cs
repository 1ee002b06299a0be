using NodaTime;
using Wattcast.Ensembles;
using Wattcast.Ensembles.Adaptation;
using Wattcast.Models;
using Wattcast.Models.Baselines;
using Wattcast.Series;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Ensembles;

public class AutoTests
{
    private static LoadSeries Heated(double? tomorrow)
    {
        var random = new Random(5);
        double[] daily = [.. Enumerable.Range(0, 90).Select(_ => 16 * random.NextDouble())];
        LoadSeries series = Generated.Series(90).Changed((index, load) => load + 3 * (20 - daily[index / 24]));
        double[] temperature =
        [
            .. Enumerable.Range(0, series.Count).Select(index => daily[index / 24]),
            .. Enumerable.Repeat(tomorrow ?? double.NaN, 24),
        ];
        return series with { Inputs = [new KnownInput(KnownInput.Temperature, temperature)] };
    }

    private static double Width(Forecast forecast) =>
        forecast.Average(point => point.Quantile(0.9) - point.Quantile(0.1));

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void With_little_history_it_falls_back_with_wide_bands_and_says_so(int days)
    {
        Forecast forecast = new Auto().Forecast(Generated.Series(days));
        Assert.Contains(forecast.Notices, notice =>
            notice.Kind == NoticeKind.Fallback && notice.Message.Contains("profile")
        );
        Assert.InRange(forecast.PercentOff(), 0, 5);
        Assert.True(Width(forecast) > 30);
    }

    [Fact]
    public void It_uses_tomorrows_weather_and_without_it_widens_its_bands_and_says_so()
    {
        CancellationToken token = TestContext.Current.CancellationToken;
        FittedModel fitted = new Auto().Fit(Heated(null), Horizon.Hours(24), cancellationToken: token);
        Forecast cold = fitted.Forecast(Heated(3)),
            mild = fitted.Forecast(Heated(13)),
            blind = fitted.Forecast(Heated(null));
        Assert.InRange(cold.Average(point => point.Value) - mild.Average(point => point.Value), 26, 34);
        Assert.Empty(cold.Notices);
        Assert.Contains("no temperature for the horizon", Assert.Single(blind.Notices).Message);
        Assert.True(Width(blind) > 2 * Width(cold));

        FittedModel once = new Auto().Fit(
            Heated(null),
            Horizon.Hours(24),
            new FitOptions { ForThisSeriesOnly = true },
            token
        );
        Assert.Equal(blind.Numbers(), once.Forecast(Heated(null)).Numbers());
    }

    [Fact]
    public void Only_a_meter_that_has_exported_goes_below_zero()
    {
        static double Solar(LocalDateTime time) => time.Hour is >= 10 and <= 14 ? -3 : 2;
        Assert.InRange(new Auto().Forecast(Generated.Series(25, Solar)).Min(point => point.Value), -3.3, -2.7);
        var random = new Random(1);
        Assert.Equal(
            0,
            new Auto()
                .Forecast(Generated.Series(25, _ => Math.Pow(random.NextDouble(), 4)))
                .Min(point => point.Quantile(0.001))
        );
    }

    [Fact]
    public void Blend_weights_move_to_the_member_that_errs_least_and_stay_on_the_simplex()
    {
        var random = new Random(2);
        TimeGrid grid = Generated.Series(1).Grid;
        var weights = BlendWeights.Starting([.. Enumerable.Repeat(new Member(new Profile(), 1), 3)]);
        for (int day = 0; day < 200; day++)
        {
            double[] Errors(double size) =>
                [.. Enumerable.Range(0, 24).Select(_ => MathNet.Numerics.Distributions.Normal.Sample(random, 0, size))];
            var issued = new OpenForecast(grid[0], []) { Members = [Errors(1), Errors(2), Errors(20)] };
            weights = weights.Learn(
                [.. Enumerable.Range(0, 24).Select(lead => new Outcome(issued, lead, lead, 0))],
                grid,
                1,
                1
            );
        }
        // Independent errors are best weighted by their inverse variances: 0.8, 0.2 and nearly 0.
        Assert.Equal([0.8, 0.2, 0], weights.At(grid, 12), (a, b) => Math.Abs(a - b) < 0.04);
        Assert.Equal(1, weights.At(grid, 12).Sum(), 9);
    }
}
