using CsCheck;
using MathNet.Numerics;
using NodaTime;
using Wattcast.Catalogue;
using Wattcast.Models.Arima;
using Wattcast.Numerics;
using Wattcast.Series;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Models;

/// <summary>
/// Reference figures are from statsmodels 0.13.5, on the same generated series. Its likelihood is exact, hence the
/// tolerances.
/// </summary>
public class ArimaTests
{
    // a = 100 + lfilter([1, .4], [1, -.9, .3], shocks)
    private static readonly double[] A = Simulate(seed: 1, 2000, 100, new(1, [0.4]), new LagPolynomial(1, [-0.9, 0.3]));

    // (1 - .7 B)(1 - .3 B^7)(1 - B^7)(b - 500) = (1 - .6 B^7) shocks
    private static readonly double[] B = Simulate(
        seed: 2,
        1000,
        500,
        new(7, [-0.6]),
        new(1, [-0.7]),
        new(7, [-0.3]),
        new(7, [-1])
    );

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void An_arma_fit_matches_statsmodels()
    {
        // r = SARIMAX(a - a.mean(), order=(2, 0, 1)).fit(); r.params, r.forecast(4) + a.mean()
        ArimaProcess process = Fit(A, new ArimaOrder(1, 2, 0, 1)).Process;
        Near([0.9254, -0.3346, 0.3796], Coefficients(process), 0.01);
        Near([99.623, 100.141, 100.263, 100.202], process.Forecast(A, 4), 0.02);
    }

    [Fact]
    public void A_seasonal_fit_matches_statsmodels()
    {
        // r = SARIMAX(b, order=(1, 0, 0), seasonal_order=(1, 1, 1, 7)).fit(); r.params, r.forecast(9)
        ArimaProcess process = Fit(B, new(1, 1, 0, 0), new(7, 1, 1, 1)).Process;
        Near([0.7311, 0.3283, -0.6305], Coefficients(process), 0.02);
        Near(
            [498.581, 492.505, 495.954, 487.114, 486.099, 490.006, 501.29, 498.942, 492.847],
            process.Forecast(B, 9),
            0.05
        );
    }

    [Fact]
    public void With_the_same_coefficients_the_forecast_is_that_of_statsmodels()
    {
        // SARIMAX(b, order=(1, 1, 1), seasonal_order=(1, 1, 1, 7)).filter([.5, -.2, .3, -.6, 1]).forecast(9)
        var process = new ArimaProcess(
            [new(1, 1, 1, 1), new(7, 1, 1, 1)],
            [new(1, [-0.5]), new(1, [-0.2]), new(7, [-0.3]), new(7, [-0.6])],
            0
        );
        Near(
            [497.59711, 490.92574, 494.019262, 484.955777, 483.775833, 487.59283, 498.791332, 495.67098, 489.111817],
            process.Forecast(B, 9),
            1e-5
        );
    }

    [Fact]
    public void Aicc_ranks_orders_as_statsmodels_does_and_the_search_finds_the_best()
    {
        // SARIMAX(a - a.mean(), order=(p, 0, q)).fit().aicc
        (int P, int Q, double Aicc)[] reference =
        [
            (2, 1, 5662.86),
            (3, 1, 5664.83),
            (2, 0, 5751.21),
            (0, 2, 5840.59),
            (1, 0, 6420.01),
        ];
        double[] ours = [.. reference.Select(each => Fit(A, new ArimaOrder(1, each.P, 0, each.Q)).Aicc)];
        Assert.Equal(ours.Order(), ours);
        foreach ((double expected, double actual) in reference.Select(each => each.Aicc - reference[0].Aicc).Zip(ours))
            Assert.Equal(expected, actual - ours[0], 0.5 + 0.03 * expected);
        ArimaOrder[] none = [new(1, 0, 0, 0)];
        Assert.Equal("2x0x1", OrderSearch.Run(Likelihood(A, none), none, [4], Token).Process.Orders[0].ToString());
    }

    [Fact]
    public void Kpss_matches_statsmodels_and_finds_a_random_walk()
    {
        // kpss(a, nlags=25)[0]
        Assert.Equal(0.20922340822982557, Differencing.Kpss(A, 25), 1e-9);
        Assert.False(Differencing.Wanders(A, 7));
        Assert.True(Differencing.Wanders(Simulate(seed: 3, 2000, 0, new(1, []), LagPolynomial.Difference(1)), 7));
    }

    [Fact]
    public void Any_parameters_give_roots_outside_the_unit_circle() =>
        Gen.Double[-5, 5]
            .Array[1, 5]
            .ForAll(
                free =>
                {
                    // The roots of the reversed polynomial are the reciprocals.
                    var reversed = new Polynomial([.. LagPolynomial.Stable(1, free).Coefficients.Reverse(), 1]);
                    Assert.All(reversed.Roots(), root => Assert.True(root.Magnitude < 1));
                },
                cases: 100
            );

    [Fact]
    public void The_gradient_matches_finite_differences()
    {
        ArimaOrder[] orders = [new(1, 2, 0, 2), new(7, 1, 1, 2)];
        var likelihood = new ArimaLikelihood(B, [.. B.Select((_, index) => index % 11 > 0)], orders);
        double[] free = [-0.6, 0.2, 0.3, -0.1, 0.4, -0.5, 0.2];
        double Loss(int moved, double by) =>
            likelihood.Evaluate(orders, [.. free.Select((value, index) => index == moved ? value + by : value)]).Loss;
        Near(
            [.. free.Select((_, index) => (Loss(index, 1e-5) - Loss(index, -1e-5)) / 2e-5)],
            likelihood.Evaluate(orders, free).Gradient,
            1e-5
        );
    }

    [Fact]
    public void Filled_values_are_not_scored()
    {
        ArimaOrder[] orders = [new(1, 2, 0, 1)];
        bool[] trusted = [.. A.Select((_, index) => index < 1500)];
        double[] flat = [.. A.Select((value, index) => trusted[index] ? value : 130)];
        Near(
            Coefficients(Fit(A[..1500], orders).Process),
            Coefficients(new ArimaLikelihood(flat, trusted, orders).Fit(orders, Token).Process),
            1e-4
        );
    }

    [Theory]
    [InlineData(1, 25)]
    [InlineData(60, 60)]
    [InlineData(1440, 200)]
    public void It_learns_the_weekend_at_any_step(int minutes, int days)
    {
        static double Shape(LocalDateTime time) =>
            Generated.Office(time) + (time.DayOfWeek < IsoDayOfWeek.Saturday ? 20 : 0);
        Assert.InRange(Bare("arima").Forecast(Generated.Series(days, Shape, minutes), "7d").PercentOff(Shape), 0, 2);
    }

    [Theory]
    [InlineData("2025-03-29T00:00")]
    [InlineData("2025-04-01T00:00")]
    [InlineData("2025-10-25T00:00")]
    [InlineData("2025-10-28T00:00")]
    public void Seasons_follow_the_local_clock(string end) =>
        Assert.InRange(
            Bare("arima").Forecast(Generated.Series(42, zone: "Europe/Berlin", end: end), "4d").PercentOff(),
            0,
            1.5
        );

    [Fact]
    public void One_day_is_enough_unless_the_orders_need_more()
    {
        Assert.Contains(Bare("arima").Forecast(Generated.Series(1)).Notices, notice =>
            notice.Kind == NoticeKind.Fallback
        );
        Assert.Single(ModelCatalogue.Create("arima").Forecast(Generated.Series(1, minutes: 1440), "1d"));
        Assert.Contains(
            "too few",
            Assert
                .ThrowsAny<WattcastException>(() => Bare("arima:seasonal=1x1x1").Forecast(Generated.Series(2)))
                .Message
        );
    }

    [Theory]
    [InlineData("order=2x1")]
    [InlineData("order=1x3x1")]
    [InlineData("seasonal=ax0x1")]
    public void A_wrong_order_is_refused(string option) =>
        Assert.Contains("like 2x0x1", Assert.Throws<OptionException>(() => Bare($"arima:{option}")).Message);

    private static Wattcast.Models.Model Bare(string spec) => ModelCatalogue.Create(spec, quantiles: false);

    private static double[] Simulate(int seed, int count, double level, LagPolynomial ma, params LagPolynomial[] ar)
    {
        var random = new SeededRandom(seed);
        double[] series = [.. Enumerable.Range(0, count).Select(_ => random.NextGaussian())];
        ma.Multiply(series);
        Array.ForEach(ar, factor => factor.Divide(series));
        return [.. series.Select(value => level + value)];
    }

    private static ArimaLikelihood Likelihood(double[] series, ArimaOrder[] orders) =>
        new(series, [.. series.Select(_ => true)], orders);

    private static ArimaFit Fit(double[] series, params ArimaOrder[] orders) =>
        Likelihood(series, orders).Fit(orders, Token);

    // With the usual signs: autoregressive terms are on the other side of the equation.
    private static double[] Coefficients(ArimaProcess process) =>
        [
            .. process.Factors.SelectMany(
                (factor, index) => factor.Coefficients.Select(value => index % 2 == 0 ? -value : value)
            ),
        ];

    private static void Near(double[] expected, double[] actual, double within) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) < within);
}
