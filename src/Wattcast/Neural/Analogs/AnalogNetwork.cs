using System.Runtime.CompilerServices;
using Wattcast.Numerics;

namespace Wattcast.Neural.Analogs;

/// <summary>One thread's copy of an analog network: fill its samples, then predict or learn.</summary>
internal sealed unsafe class AnalogNetwork
{
    // The median is the forecast, so it counts as much as this many other quantiles.
    private const float MedianWeight = 3;

    private readonly Workspace workspace;
    private readonly AnalogSpec spec;
    private readonly AnalogSample[] samples;
    private readonly float* featuresBySample; // [lane, feature]
    private readonly Signal features;
    private readonly List<Layer> layers;
    private readonly List<Signal> gathered;

    /// <summary>The workspace's weights must have the spec's <see cref="AnalogLayout"/>.</summary>
    public AnalogNetwork(Workspace workspace, AnalogSpec spec, VectorWidth width)
    {
        this.workspace = workspace;
        this.spec = spec;
        features = workspace.NewSignal(1, spec.Features, hasGradients: false);
        featuresBySample = workspace.Rows(spec.Features);
        var sets = new AnalogSet[workspace.Lanes];
        samples = new AnalogSample[workspace.Lanes];
        for (int lane = 0; lane < workspace.Lanes; lane++)
        {
            sets[lane] = new AnalogSet(workspace, spec);
            samples[lane] = new AnalogSample(featuresBySample + lane * spec.Features, spec.Features, sets[lane]);
        }
        (layers, gathered) = width switch
        {
            VectorWidth.Bits512 => Stack<Floats512>(sets),
            VectorWidth.Bits256 => Stack<Floats256>(sets),
            _ => Stack<Floats128>(sets),
        };
    }

    /// <summary>The most samples in a pass.</summary>
    public int Lanes => samples.Length;

    private Signal Quantiles => layers[^1].Output;

    public AnalogSample this[int lane] => samples[lane];

    /// <summary>After <see cref="Predict"/>.</summary>
    public float Quantile(int lane, int level) => Quantiles.Values[level * Lanes + lane];

    /// <summary>Runs the first samples forward.</summary>
    public void Predict(int count)
    {
        workspace.Pass = new Pass(count);
        Transposer.Transpose(featuresBySample, spec.Features, features.Values, Lanes, Lanes, spec.Features);
        foreach (Layer layer in layers)
            layer.Forward();
    }

    /// <summary>The summed pinball loss of the first samples. Its gradient is added to the workspace's.</summary>
    public double Learn(int count)
    {
        Predict(count);
        double loss = Pinball(count);
        foreach (Signal signal in gathered)
            Workspace.Clear(signal.Gradients, signal.Size);
        for (int layer = layers.Count - 1; layer >= 0; layer--)
            layers[layer].Backward();
        return loss;
    }

    private (List<Layer> Layers, List<Signal> Gathered) Stack<T>(AnalogSet[] sets)
        where T : struct, IFloats<T>
    {
        var stack = new AnalogStack<T>(workspace, spec, features, sets);
        return (stack.Layers, stack.Gathered);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Pinball(int count)
    {
        Signal quantiles = Quantiles;
        Workspace.Clear(quantiles.Gradients, quantiles.Size);
        double loss = 0;
        for (int level = 0; level < spec.Levels.Length; level++)
        {
            float probability = (float)spec.Levels[level];
            float weight = level == spec.Levels.Length / 2 ? MedianWeight : 1;
            for (int lane = 0; lane < count; lane++)
            {
                float excess = Quantile(lane, level) - samples[lane].Target;
                float slope = weight * samples[lane].Weight * (excess > 0 ? 1 - probability : -probability);
                quantiles.Gradients[level * Lanes + lane] = slope;
                loss += slope * excess;
            }
        }
        return loss;
    }
}
