using Wattcast.Neural;
using static Wattcast.Tests.Neural.TestNetworks;

namespace Wattcast.Tests.Neural;

public class DropoutTests
{
    private const int Count = 20_000;

    [Theory, InlineData(0.05), InlineData(0.4), InlineData(0.9)]
    public void It_drops_its_share_and_scales_up_the_rest(double rate)
    {
        float[] factors = DropoutFactors(1, 0, 0, rate, Count);
        Assert.Equal([0, (float)(1 / (1 - rate))], factors.Distinct().Order());
        Assert.Equal(rate, factors.Count(factor => factor == 0) / (double)Count, 0.012);
    }

    [Fact]
    public void Masks_are_independent_across_seeds_samples_layers_and_rows()
    {
        float[] first = DropoutFactors(1, 0, 0, 0.5, Count);
        Assert.All(
            [
                DropoutFactors(2, 0, 0, 0.5, Count),
                DropoutFactors(1, 1, 0, 0.5, Count),
                DropoutFactors(1, 0, 1, 0.5, Count),
                first[1..],
            ],
            other => Assert.Equal(0.5, first.Zip(other).Average(pair => pair.First == pair.Second ? 1 : 0), 0.012)
        );
    }

    [Fact]
    public void Each_update_has_a_new_mask()
    {
        NetworkSpec spec = Of(40, 1, new DropoutSpec(0.5));
        var frozen = new TrainerOptions { Steps = 5, LearningRate = 1e-20 };
        var lone = new TableExamples(spec, 1, 1, (_, _, _) => 1);
        TrainedNetwork network = Trainer.Train(spec, lone, lone, frozen, null, TestContext.Current.CancellationToken);
        Assert.Equal(5, network.Curve.DistinctBy(point => point.TrainingLoss).Count());
        Assert.All(network.Curve, point => Assert.Equal(lone.SquaredErrorOf(network), point.ValidationLoss, 1e-5));
    }
}
