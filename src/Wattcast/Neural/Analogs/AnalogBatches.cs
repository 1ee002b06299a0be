using System.Numerics.Tensors;
using Wattcast.Numerics;

namespace Wattcast.Neural.Analogs;

/// <summary>
/// Fills the first samples of a network, given the number of the pass in its batch. Returns how many.
/// </summary>
internal delegate int PassFiller(AnalogNetwork network, int pass);

/// <summary>The gradient of a batch, from fixed shards that are summed in order, so threads never change it.</summary>
internal sealed class AnalogBatches : IDisposable
{
    /// <summary>Samples in a pass: enough that reading the weights costs little beside using them.</summary>
    public const int Lanes = 64;

    private readonly (AnalogNetwork Network, Parameters Gradients)[] shards;
    private readonly LossSum[] sums;
    private readonly Crew crew;
    private int passes;
    private PassFiller fill = (_, _) => 0;

    public AnalogBatches(Parameters weights, AnalogSpec spec, int shardCount, int threads)
    {
        shards = new (AnalogNetwork, Parameters)[shardCount];
        sums = new LossSum[shardCount];
        for (int shard = 0; shard < shardCount; shard++)
        {
            var gradients = new Parameters(weights.Layout);
            shards[shard] = (
                new AnalogNetwork(new Workspace(weights, gradients, Lanes), spec, Vectors.Widest),
                gradients
            );
        }
        crew = new Crew(Math.Min(threads, shardCount), shardCount, (_, shard) => RunShard(shard));
    }

    /// <summary>The gradient of the summed loss, after <see cref="Learn"/>.</summary>
    public Parameters Gradients => shards[0].Gradients;

    /// <summary>The filler is called from any thread.</summary>
    public LossSum Learn(int passCount, PassFiller filler)
    {
        passes = passCount;
        fill = filler;
        crew.Run();
        LossSum total = sums[0];
        for (int shard = 1; shard < shards.Length; shard++)
        {
            TensorPrimitives.Add(Gradients.Span, shards[shard].Gradients.Span, Gradients.Span);
            total += sums[shard];
        }
        return total;
    }

    public void Dispose() => crew.Dispose();

    private void RunShard(int shard)
    {
        (AnalogNetwork network, Parameters gradients) = shards[shard];
        gradients.Span.Clear();
        sums[shard] = default;
        for (int pass = shard; pass < passes; pass += shards.Length)
        {
            int count = fill(network, pass);
            sums[shard] += new LossSum(network.Learn(count), count);
        }
    }
}
