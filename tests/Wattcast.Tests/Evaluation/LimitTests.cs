using NodaTime;
using Wattcast.Evaluation;
using Wattcast.Series;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Evaluation;

public class LimitTests
{
    // 24 standard normal hours: the chance that one passes the 95% quantile is 5% if they move as one, and 1 - 0.95^24
    // if not at all.
    [Theory]
    [InlineData(true, 0.05)]
    [InlineData(false, 0.708)]
    public void TheChanceFollowsHowErrorsGoTogether(bool asOne, double expected)
    {
        ErrorPath[] paths =
        [
            .. Enumerable
                .Range(0, 24)
                .Select(path => new ErrorPath(
                    default,
                    [.. Enumerable.Range(0, 24).Select(lead => asOne || lead == path ? 1f : 0)]
                )),
        ];
        var bands = new Bands([.. Enumerable.Range(0, 24).SelectMany(_ => Bands.NormalScores.ToArray())])
        {
            Paths = new(paths, 1),
        };
        var forecast = new Forecast(Generated.Series(1).Grid, 24, 24, new double[24], bands);
        Assert.Equal(expected, forecast.ChanceOfPeakAbove(1.645, new LocalDate(2025, 6, 4)), 0.035);
        Assert.Throws<ArgumentOutOfRangeException>(() => forecast.ChanceOfPeakAbove(1, new LocalDate(2025, 6, 5)));
    }

    [Fact]
    public void ScoresMatchAWorkedExample()
    {
        var score = new LimitScore();
        foreach ((double chance, bool exceeded) in new[] { (0.1, false), (0.2, true), (1, true), (0, false) })
            score.Add(chance, exceeded);
        Assert.Equal((0.01 + 0.64) / 4, score.Brier, 12);
        Assert.Equal(0.25, score.ConstantBrier);
        Assert.Equal(
            [(1, 0, 0), (2, 0.15, 0.5), (1, 1, 1)],
            score.Bins.Select(bin => (bin.Days, Math.Round(bin.Promised, 9), bin.Observed))
        );
    }
}
