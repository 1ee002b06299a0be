using Wattcast.Evaluation;

namespace Wattcast.Tests.Evaluation;

public class LimitTests
{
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
