using Wattcast.Evaluation;

namespace Wattcast.Tests.Evaluation;

public class DieboldMarianoTests
{
    // From statsmodels: the t value of a constant with HAC errors of three lags, times the correction for few days.
    [Fact]
    public void It_matches_a_regression_with_Newey_West_errors()
    {
        var test = DieboldMariano.Test(
            [.. Enumerable.Range(0, 40).Select(day => Math.Sin(0.7 * day) + 0.3)],
            daysAhead: 2
        );
        Assert.Equal(2.164459290, test.Statistic, 1e-8);
        Assert.Equal(0.036612148, test.PValue, 1e-8);
    }

    [Fact]
    public void Equal_forecasts_do_not_differ() => Assert.Equal(new(0, 1), DieboldMariano.Test(new double[20], 1));

    [Fact]
    public void A_few_days_give_no_answer() => Assert.Null(DieboldMariano.Test([1, 2, 3], 1));
}
