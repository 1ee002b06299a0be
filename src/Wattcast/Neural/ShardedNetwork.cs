using System.Numerics.Tensors;
using Wattcast.Numerics;

namespace Wattcast.Neural;

/// <summary>
/// Splits samples into shards that depend only on the network and the batch size, and sums their results in order.
/// </summary>
internal sealed class ShardedNetwork : IDisposable
{
    // Below this work per sample, waking a thread costs about what it saves.
    private const long HeavyMultiplyAdds = 100_000;
    private const int HeavyLanes = 32,
        LightLanes = 64,
        MostShards = 8;

    private readonly Loss loss;
    private readonly int lanes;
    private readonly Parameters[] gradients;
    private readonly LossSum[] sums;

    // One for each thread, not each shard: a long sequence's activations fill much of the cache.
    private readonly (Network Network, Parameters Gradients)[] workers;
    private readonly Crew crew;
    private (Examples Examples, int[] Samples, int? DropoutSeed) job;

    public ShardedNetwork(Parameters weights, int batch, Loss loss, int threads, VectorWidth width)
    {
        var layout = ParameterLayout.Of(weights);
        bool heavy = Math.Max(layout.MultiplyAdds, layout.FloatsPerSample) >= HeavyMultiplyAdds;
        this.loss = loss;
        lanes = Vectors.Pad(Math.Min(batch, heavy ? HeavyLanes : LightLanes));
        sums = new LossSum[heavy ? Math.Min(MostShards, Passes(batch)) : 1];
        gradients = [.. sums.Select(_ => new Parameters(layout))];
        int fitInMemory = (int)(
            ParameterLayout.MostBytes / sizeof(float) / (lanes * layout.FloatsPerSample + layout.Size)
        );
        workers = new (Network, Parameters)[Math.Clamp(fitInMemory, 1, Math.Min(threads, sums.Length))];
        for (int i = 0; i < workers.Length; i++)
        {
            Parameters own = sums.Length == 1 ? gradients[0] : new Parameters(layout);
            workers[i] = (Network.Create(new Workspace(weights, own, lanes), width), own);
        }
        crew = new Crew(workers.Length, sums.Length, RunShard);
    }

    /// <summary>The gradient of the summed loss, after <see cref="Learn"/>.</summary>
    public Parameters Gradients => gradients[0];

    /// <summary>The loss with no dropout and no penalty.</summary>
    public LossSum Measure(Examples examples, int[] samples) => Run(examples, samples, null);

    /// <summary>The loss under dropout, with the L2 penalty counted once for each target, and its gradient.</summary>
    public LossSum Learn(Examples examples, int[] samples, int dropoutSeed)
    {
        LossSum sum = Run(examples, samples, dropoutSeed);
        for (int shard = 1; shard < sums.Length; shard++)
            TensorPrimitives.Add(Gradients.Span, gradients[shard].Span, Gradients.Span);
        return sum with { Total = sum.Total + workers[0].Network.Penalise(Gradients, sum.Count) };
    }

    public void Dispose() => crew.Dispose();

    private LossSum Run(Examples examples, int[] samples, int? dropoutSeed)
    {
        job = (examples, samples, dropoutSeed);
        crew.Run();
        LossSum sum = default;
        foreach (LossSum part in sums)
            sum += part;
        return sum;
    }

    private int Passes(int samples) => (samples + lanes - 1) / lanes;

    private int StartOf(int shard) =>
        Math.Min(job.Samples.Length, Passes(job.Samples.Length) * shard / sums.Length * lanes);

    private void RunShard(int worker, int shard)
    {
        (Network network, Parameters own) = workers[worker];
        bool learns = job.DropoutSeed is not null;
        if (learns)
            own.Span.Clear();
        sums[shard] = network.Measure(
            job.Examples,
            job.Samples,
            StartOf(shard)..StartOf(shard + 1),
            loss,
            job.DropoutSeed
        );
        if (learns && own != gradients[shard])
            own.Span.CopyTo(gradients[shard].Span);
    }
}
