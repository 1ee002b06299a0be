using System.Collections.Concurrent;
using Wattcast.Numerics;

namespace Wattcast.Neural;

/// <summary>
/// Mean losses at a check: of the batches since the last one, and of the validation samples (NaN with none).
/// </summary>
internal readonly record struct LossPoint(int Step, double TrainingLoss, double ValidationLoss);

/// <summary>A spec and its weights. It never changes, and many threads may predict at once.</summary>
internal sealed class TrainedNetwork
{
    private const int FewLanes = Vectors.Padding,
        ManyLanes = 32;
    private readonly Parameters parameters;
    private readonly ConcurrentQueue<Network> idleForFew = new(),
        idleForMany = new();

    public TrainedNetwork(NetworkSpec spec, float[] weights)
    {
        if (!Array.TrueForAll(weights, float.IsFinite))
            throw new ArgumentException("A network's weights must be finite.", nameof(weights));
        parameters = new Parameters(new ParameterLayout(spec), weights);
    }

    public NetworkSpec Spec => ParameterLayout.Of(parameters).Spec;

    /// <summary>A copy, in the stored form that <see cref="ParameterLayout"/> describes.</summary>
    public float[] Weights => parameters.ToStored();

    /// <summary>The update that these weights come from.</summary>
    public int BestStep { get; init; }

    public LossPoint[] Curve { get; init; } = [];

    /// <summary>
    /// inputs: [row, input]. outputs: [row, output]. A row's result does not depend on the other rows.
    /// </summary>
    public void Predict(ReadOnlySpan<float> inputs, Span<float> outputs)
    {
        (ConcurrentQueue<Network> idle, int lanes) =
            outputs.Length / Spec.Outputs <= FewLanes ? (idleForFew, FewLanes) : (idleForMany, ManyLanes);
        if (!idle.TryDequeue(out Network? network))
            network = Network.Create(new Workspace(parameters, null, lanes), Vectors.Widest);
        network.Predict(inputs, outputs);
        idle.Enqueue(network);
    }
}
