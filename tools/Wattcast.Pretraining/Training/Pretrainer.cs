using System.Diagnostics;
using Wattcast.Models.Pretrained;
using Wattcast.Neural;
using Wattcast.Neural.Analogs;
using Wattcast.Numerics;

namespace Wattcast.Pretraining.Training;

/// <summary>
/// Trains in rounds. A round depends only on the seed, its number and the weights, and never on the threads.
/// </summary>
internal sealed class Pretrainer : IDisposable
{
    private const int Shards = 8;

    private readonly Recipe recipe;
    private readonly Mixture mixture;
    private readonly int threads;
    private readonly AnalogLayout layout;
    private readonly Parameters weights;
    private readonly Parameters momentum;
    private readonly AnalogBatches batches;
    private readonly Muon optimiser;

    public Pretrainer(Recipe recipe, Mixture mixture, Checkpoint start, int threads)
    {
        this.recipe = recipe;
        this.mixture = mixture;
        this.threads = threads;
        Rounds = start.Rounds;
        layout = start.Network.Layout;
        weights = new Parameters(layout, start.Network.Stored);
        momentum = new Parameters(layout, start.Momentum);
        batches = new AnalogBatches(weights, layout.Spec, Shards, threads);
        optimiser = new Muon(weights, momentum, recipe.WeightDecay, threads);
    }

    /// <summary>Those that are done.</summary>
    public int Rounds { get; private set; }

    /// <summary>The time spent on drawing sites, on gradients and on the optimiser.</summary>
    public (Stopwatch Drawing, Stopwatch Learning, Stopwatch Moving) Clocks { get; } = (new(), new(), new());

    public Checkpoint Checkpoint => new(Rounds, new PretrainedNetwork(layout, weights.ToStored()), momentum.ToStored());

    /// <summary>Returns the round's loss.</summary>
    public LossSum RunRound()
    {
        Clocks.Drawing.Start();
        LabelledTarget[] samples = DrawSamples(SeededRandom.Derive(recipe.Seed, Rounds));
        Clocks.Drawing.Stop();
        int updates = Math.Max(1, samples.Length / recipe.Batch);
        LossSum total = default;
        for (int update = 0; update < updates; update++)
        {
            var batch = new ArraySegment<LabelledTarget>(
                samples,
                update * recipe.Batch,
                Math.Min(recipe.Batch, samples.Length)
            );
            int passes = (batch.Count + AnalogBatches.Lanes - 1) / AnalogBatches.Lanes;
            Clocks.Learning.Start();
            LossSum loss = batches.Learn(passes, (network, pass) => LabelledTarget.FillPass(network, batch, pass));
            Clocks.Learning.Stop();

            Clocks.Moving.Start();
            double done = Rounds + (update + 0.5) / updates;
            if (optimiser.TryUpdate(batches.Gradients, loss.Count, recipe.RateAt(done)))
                total += loss;
            Clocks.Moving.Stop();
        }
        Rounds++;
        return total;
    }

    public void Dispose() => batches.Dispose();

    private LabelledTarget[] DrawSamples(int seed)
    {
        LabelledTarget[] samples =
        [
            .. ParallelEnumerable
                .Range(0, recipe.SitesPerRound)
                .AsOrdered()
                .WithDegreeOfParallelism(threads)
                .SelectMany(site => Episode.Draw(mixture, new SeededRandom(SeededRandom.Derive(seed, site)))),
        ];
        new SeededRandom(seed).Shuffle<LabelledTarget>(samples);
        return samples;
    }
}
