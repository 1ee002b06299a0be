using Wattcast.Catalogue;
using Wattcast.Models;
using Wattcast.Numerics;
using Wattcast.Series;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Models;

public class AveragedNetworkTests
{
    private static readonly LoadSeries Load = Generated.Series(21, noise: 0.1);

    private static double[] Forecast(int members, int seed) =>
        ModelCatalogue
            .Create($"seq2seq:units=4,steps=20,members={members}", quantiles: false)
            .Fit(Load, Horizon.Hours(24), new FitOptions { Seed = seed }, TestContext.Current.CancellationToken)
            .Forecast(Load)
            .Values.ToArray();

    [Fact]
    public void Members_give_the_mean_of_networks_that_were_trained_alone()
    {
        double[] first = Forecast(members: 1, SeededRandom.Derive(7, 0));
        double[] second = Forecast(members: 1, SeededRandom.Derive(7, 1));

        Assert.NotEqual(first, second);
        Assert.Equal(first.Zip(second, (a, b) => (a + b) / 2), Forecast(members: 2, 7), (a, b) =>
            Math.Abs(a - b) < 1e-3
        );
    }
}
