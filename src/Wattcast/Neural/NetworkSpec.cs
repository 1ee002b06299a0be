using System.Text.Json.Serialization;

namespace Wattcast.Neural;

/// <summary>
/// A sequence goes through the sequence layers, is flattened and joined by the side inputs, and goes through the dense
/// layers.
/// Model files hold this as data: rename no member.
/// </summary>
internal sealed record NetworkSpec
{
    public int Steps { get; init; }

    public int Channels { get; init; }

    public SequenceSpec[] Sequence { get; init; } = [];

    public int SideInputs { get; init; }

    public DenseSpec[] Dense { get; init; } = [];

    /// <summary>The size of the output layer, which follows the dense layers.</summary>
    public int Outputs { get; init; } = 1;

    public Activation OutputActivation { get; init; }

    /// <summary>
    /// How many of the last steps are a decoder's. Each recurrent layer carries its state into them with a second set
    /// of weights, and the dense layers turn each of them into one output.
    /// </summary>
    public int DecoderSteps { get; init; }

    /// <summary>A sample's input is [step, channel], then the side inputs.</summary>
    [JsonIgnore]
    public int InputSize => checked(Steps * Channels + SideInputs);

    /// <exception cref="ArgumentException">It says what the network lacks.</exception>
    public void Validate()
    {
        const int MostLayers = 256;
        Require(
            Steps >= 0
                && Channels >= 0
                && SideInputs >= 0
                && (long)Steps * Channels + SideInputs is > 0 and <= int.MaxValue,
            "at least one input, and fewer than two billion"
        );
        Require(Outputs > 0 && Enum.IsDefined(OutputActivation), "at least one output, with a known activation");
        Require(
            Sequence is { Length: <= MostLayers } && Dense is { Length: <= MostLayers },
            "lists of at most 256 layers"
        );
        Require(Sequence.Length == 0 || Steps * Channels > 0, "steps and channels for its sequence layers");
        int steps = Steps;
        for (int i = 0; i < Sequence.Length; i++)
        {
            Validate(Sequence[i], i + 1, steps);
            steps = StepsAfter(i, steps);
        }
        foreach (DenseSpec layer in Dense)
        {
            Require(
                layer is { Units: > 0 } && Enum.IsDefined(layer.Activation),
                "units and a known activation in each dense layer"
            );
            ValidateL2(layer.L2);
            ValidateDropout(layer.Dropout);
        }
        if (DecoderSteps != 0)
            ValidateDecoder();
    }

    /// <summary>The steps that a sequence layer passes on, given those that reach it.</summary>
    public int StepsAfter(int layer, int steps) =>
        Sequence[layer] switch
        {
            RecurrentSpec when Sequence.Skip(layer + 1).All(later => later is DropoutSpec) => Math.Max(1, DecoderSteps),
            ConvolutionSpec { Padded: false } convolution => steps - convolution.Kernel + 1,
            MaxPoolSpec pool => steps / pool.Size,
            _ => steps,
        };

    private static void Validate(SequenceSpec layer, int number, int steps)
    {
        string Longer(string kind, int span) =>
            FormattableString.Invariant($"a longer window or smaller layers: layer {number} is a {kind} over ")
            + FormattableString.Invariant($"{span} steps, but is given only {steps}");
        switch (layer)
        {
            case RecurrentSpec cells:
                Require(
                    cells.Units > 0 && Enum.IsDefined(cells.Cell),
                    "units and a known cell in each recurrent layer"
                );
                Require(
                    cells.Cell == Cell.Peephole
                        ? Enum.IsDefined(cells.Variant)
                        : cells.Variant == PeepholeVariant.Vanilla,
                    "a known variant for a peephole cell, and none for other cells"
                );
                ValidateL2(cells.L2);
                break;
            case ConvolutionSpec convolution:
                Require(
                    convolution is { Filters: > 0, Kernel: > 0 } && Enum.IsDefined(convolution.Activation),
                    "filters, a kernel and a known activation in each convolution"
                );
                Require(convolution.Padded || convolution.Kernel <= steps, Longer("convolution", convolution.Kernel));
                break;
            case MaxPoolSpec pool:
                Require(pool.Size > 0, "a size for each pooling layer");
                Require(pool.Size <= steps, Longer("pooling", pool.Size));
                break;
            default:
                Require(layer is DropoutSpec, "a known kind for each sequence layer");
                ValidateDropout(((DropoutSpec)layer).Rate);
                break;
        }
    }

    private void ValidateDecoder()
    {
        Require(DecoderSteps > 0 && DecoderSteps < Steps, "at least one step for its encoder and one for its decoder");
        Require(
            Outputs == DecoderSteps && SideInputs == 0,
            "one output for each step of its decoder, and no side inputs beside it"
        );
        Require(
            Sequence.Any(layer => layer is RecurrentSpec)
                && Sequence.All(layer => layer is RecurrentSpec or DropoutSpec),
            "recurrent layers, and no convolution or pooling, to have a decoder"
        );
    }

    private static void ValidateL2(double weight) =>
        Require(weight is >= 0 and <= 1e6, "L2 weights from 0 to a million");

    private static void ValidateDropout(double rate) =>
        Require(rate is >= 0 and < 1, "dropout rates from 0 to less than 1");

    private static void Require(bool holds, string need)
    {
        if (!holds)
            throw new ArgumentException($"A network needs {need}.");
    }
}
