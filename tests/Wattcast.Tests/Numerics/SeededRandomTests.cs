using CsCheck;
using MathNet.Numerics.Statistics;
using Wattcast.Numerics;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Numerics;

public class SeededRandomTests
{
    [Fact]
    public void Seed_zero_gives_the_published_SplitMix64_numbers()
    {
        var random = new SeededRandom(0);
        Assert.Equal(
            [0xE220A8397B1DCDAF, 0x6E789E6AA1B965F4, 0x06C45D188009454F],
            new[] { random.NextBits(), random.NextBits(), random.NextBits() }
        );
    }

    [Fact]
    public void Draws_have_the_right_mean_and_variance()
    {
        var random = new SeededRandom(1);
        Check(random.NextGaussian, 0, 1);
        Check(random.NextDouble, 0.5, 1 / 12.0);
        Check(() => random.Next(3), 1, 2 / 3.0);

        static void Check(Func<double> draw, double mean, double variance)
        {
            double[] draws = [.. Enumerable.Range(0, 50_000).Select(_ => draw())];
            Assert.Equal(mean, draws.Mean(), 0.02);
            Assert.Equal(variance, draws.Variance(), 0.02 * variance);
        }
    }

    [Fact]
    public void A_shuffle_keeps_every_item_and_moves_some() =>
        Gen.Int.ForAll(seed =>
        {
            int[] items = [.. Enumerable.Range(0, 30)];
            new SeededRandom(seed).Shuffle(items.AsSpan());
            Assert.NotEqual(Enumerable.Range(0, 30), items);
            Assert.Equal(Enumerable.Range(0, 30), items.Order());
        });

    [Fact]
    public void Neighbouring_seeds_and_streams_derive_different_seeds() =>
        Assert.Equal(900, Enumerable.Range(0, 900).Select(i => SeededRandom.Derive(i / 30, i % 30)).Distinct().Count());
}
