using Wattcast.Numerics;

namespace Wattcast.Neural.Analogs;

/// <summary>
/// An analog network's layers, bound to each other. They share one residual stream, which each block reads through a
/// <see cref="LayerNorm{T}"/> and adds to in place.
/// </summary>
internal sealed unsafe class AnalogStack<T>
    where T : struct, IFloats<T>
{
    private readonly Workspace workspace;
    private readonly Queue<WeightMatrix> matrices;
    private readonly Signal stream;

    public AnalogStack(Workspace workspace, AnalogSpec spec, Signal features, AnalogSet[] sets)
    {
        this.workspace = workspace;
        matrices = new Queue<WeightMatrix>(workspace.Weights.Layout.Matrices);
        List<Signal> estimates = [.. FirstRows(features, spec.Candidates)];
        Signal compressed = Add(new CompressLayer<T>(workspace, features));
        stream = Add(new DenseLayer<T>(workspace, compressed, matrices.Dequeue()));
        AddFeedForward();
        for (int round = 0; round < spec.Rounds; round++)
        {
            Signal results = Add(new RegressionAttention<T>(workspace, spec, ReadStream(), sets));
            estimates.AddRange(FirstRows(results, RegressionAttention.Spread * spec.Heads));
            Gathered.Add(results);
            AddToStream(Add(new CompressLayer<T>(workspace, results)));
            AddFeedForward();
        }
        Add(new QuantileHead<T>(workspace, ReadStream(), [.. estimates]));
        Gathered.Add(stream);
    }

    public List<Layer> Layers { get; } = [];

    /// <summary>Signals with several readers, whose gradients are summed and so must start at zero.</summary>
    public List<Signal> Gathered { get; } = [];

    private static Signal[] FirstRows(Signal signal, int count)
    {
        var rows = new Signal[count];
        for (int row = 0; row < count; row++)
        {
            float* gradients = signal.Gradients == null ? null : signal.Gradients + row * signal.Lanes;
            rows[row] = new Signal(signal.Values + row * signal.Lanes, gradients, 1, 1, signal.Lanes);
        }
        return rows;
    }

    private void AddFeedForward() => AddToStream(Add(new ActivationLayer<T>(workspace, ReadStream(), Activation.Silu)));

    private Signal ReadStream()
    {
        Signal normalised = Add(new LayerNorm<T>(workspace, stream));
        return Add(new DenseLayer<T>(workspace, normalised, matrices.Dequeue()));
    }

    private void AddToStream(Signal input) => Add(new ResidualLayer<T>(workspace, input, matrices.Dequeue(), stream));

    private Signal Add(Layer layer)
    {
        Layers.Add(layer);
        return layer.Output;
    }
}
