using Wattcast.Numerics;

namespace Wattcast.Neural;

/// <summary>
/// Where a network's weights lie, and how they start. The stored form, which model files keep for good, has no padding:
/// for each matrix in order [input, output], then the biases.
/// <list type="bullet">
/// <item>A recurrent layer's first matrix takes [x, h] to [gate, unit], with the gates of <see cref="Gates.Of"/>. A GRU
/// goes on with h and then x to its candidate. A peephole cell goes on, as its variant needs and with no biases, with
/// the peepholes [gate, unit] and the matrix from gates to gates. With a decoder, all of them then come again.</item>
/// <item>A convolution's inputs are [place in the kernel, channel].</item>
/// <item>The first dense layer's inputs are the sequence's result [step, feature], then the side inputs.</item>
/// </list>
/// </summary>
internal sealed class ParameterLayout : MatrixLayout
{
    /// <summary>About the most memory that training may take.</summary>
    public const double MostBytes = 2e9;

    // A large network is trained 32 samples at a time. Beside its weights there are the best so far, the stored form,
    // two moments, and the gradients of eight shards and a thread.
    private const int Lanes = 32,
        CopiesOfWeights = 14;

    /// <exception cref="ArgumentException">
    /// The spec is not valid, or too large. Nothing large has been allocated.
    /// </exception>
    public ParameterLayout(NetworkSpec spec)
    {
        spec.Validate();
        Spec = spec;
        Reserve(2.0 * spec.InputSize + 2.0 * spec.Outputs);
        (int steps, int features) = (spec.Steps, spec.Channels);
        for (int i = 0; i < spec.Sequence.Length; i++)
        {
            int stepsAfter = spec.StepsAfter(i, steps);
            features = spec.Sequence[i] switch
            {
                RecurrentSpec layer => AddRecurrent(layer, steps, features),
                ConvolutionSpec layer => AddConvolution(layer, stepsAfter, features),
                _ => features,
            };
            steps = stepsAfter;
            Reserve(spec.Sequence[i] is DropoutSpec ? 0 : 3.0 * steps * features);
        }
        AddDense(spec.DecoderSteps > 0 ? features : steps * features + spec.SideInputs);
    }

    public NetworkSpec Spec { get; }

    /// <summary>The dense layers, with the output layer last.</summary>
    public IEnumerable<DenseSpec> DenseLayers =>
        Spec.Dense.Append(new DenseSpec(Spec.DecoderSteps > 0 ? 1 : Spec.Outputs, Spec.OutputActivation));

    /// <summary>About how many floats training keeps for each sample of a pass.</summary>
    public long FloatsPerSample { get; private set; }

    /// <summary>The layout of weights that were made from a <see cref="NetworkSpec"/>.</summary>
    public static ParameterLayout Of(Parameters weights) => (ParameterLayout)weights.Layout;

    private int AddRecurrent(RecurrentSpec layer, int steps, int features)
    {
        Gate[] gates = Gates.Of(layer);
        int units = layer.Units;
        Reserve((steps + 1.0) * (features + 1.0 + units * (layer.Cell == Cell.Simple ? 2.0 : 6.0)));
        WeightStart start = WeightStart.Of(layer);
        foreach (int uses in Spec.DecoderSteps > 0 ? [steps - Spec.DecoderSteps, Spec.DecoderSteps] : new[] { steps })
        {
            Add(features + units, gates.Length * units, uses, start with { Blocks = gates }, (layer.L2, features));
            if (layer.Cell == Cell.Gru)
            {
                Add(units, units, uses, start);
                Add(features, units, uses, start, (layer.L2, features));
            }
            if (layer is { Cell: Cell.Peephole, Variant: not PeepholeVariant.NoPeepholes })
                Add(1, (gates.Length - 1) * units, uses, start, hasBiases: false);
            if (layer.Variant == PeepholeVariant.FullGateRecurrence)
                Add(3 * units, 3 * units, uses, start, hasBiases: false);
        }
        return units;
    }

    private int AddConvolution(ConvolutionSpec layer, int positions, int features)
    {
        if (layer.Padded)
            Reserve(2.0 * ((long)positions + layer.Kernel) * features);
        int inputs = layer.Kernel * features;
        Add(
            inputs,
            layer.Filters,
            positions,
            WeightStart.Of(layer.Activation, inputs, (double)layer.Kernel * layer.Filters)
        );
        return layer.Filters;
    }

    private void AddDense(int features)
    {
        int uses = Math.Max(1, Spec.DecoderSteps);
        Reserve(Spec.Sequence.Length > 0 ? 2.0 * features : 0);
        foreach (DenseSpec layer in DenseLayers)
        {
            Reserve(3.0 * uses * layer.Units);
            Add(
                features,
                layer.Units,
                uses,
                WeightStart.Of(layer.Activation, features, layer.Units),
                (layer.L2, features)
            );
            features = layer.Units;
        }
        if (Spec.Sequence.Any(layer => layer is RecurrentSpec { PaperStart: true }))
            RestartLast(WeightStart.Paper);
    }

    private void Add(
        int inputs,
        int outputs,
        int uses,
        WeightStart start,
        (double Weight, int Inputs) l2 = default,
        bool hasBiases = true
    )
    {
        Reserve(outputs, weights: (inputs + 1.0) * (outputs + 2.0 * Vectors.Padding));
        var matrix = new WeightMatrix(Size, inputs, outputs, hasBiases) { L2 = l2.Weight, L2Inputs = l2.Inputs };
        Append(matrix, start, uses);
    }

    // Every size passes through here as a double before it is used as an integer, so none can overflow.
    private void Reserve(double floatsPerSample, double weights = 0)
    {
        if (
            sizeof(float) * (Lanes * (FloatsPerSample + floatsPerSample) + CopiesOfWeights * (Size + weights))
            > MostBytes
        )
            throw new ArgumentException(
                "A network needs a shorter window or smaller layers: this one would take over 2 GB to train."
            );
        FloatsPerSample += (long)floatsPerSample;
    }
}
