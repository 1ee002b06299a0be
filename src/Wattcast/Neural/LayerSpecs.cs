using System.Text.Json.Serialization;

namespace Wattcast.Neural;

// Model files hold these types as data: add members at the end, and rename none.

/// <summary>LeakyRelu has a slope of 0.01 below zero.</summary>
internal enum Activation
{
    Identity,
    Relu,
    Silu,
    Tanh,
    Sigmoid,
    LeakyRelu,
}

internal enum Cell
{
    Lstm,
    Gru,
    Simple,
    Peephole,
}

/// <summary>The peephole LSTM, and the eight changes to it that Greff and others (2017) compare.</summary>
internal enum PeepholeVariant
{
    Vanilla,
    NoInputGate,
    NoForgetGate,
    NoOutputGate,
    NoInputActivation,
    NoOutputActivation,

    /// <summary>The forget gate is one minus the input gate.</summary>
    CoupledGates,
    NoPeepholes,

    /// <summary>Each of the three gates also reads all three as they were a step before.</summary>
    FullGateRecurrence,
}

internal sealed record DenseSpec(int Units, Activation Activation)
{
    /// <summary>Training adds this times the sum of the squared weights, biases apart, to the mean loss.</summary>
    public double L2 { get; init; }

    /// <summary>The share of this layer's outputs that training drops.</summary>
    public double Dropout { get; init; }
}

[JsonDerivedType(typeof(RecurrentSpec), "recurrent")]
[JsonDerivedType(typeof(ConvolutionSpec), "convolution")]
[JsonDerivedType(typeof(MaxPoolSpec), "max-pool")]
[JsonDerivedType(typeof(DropoutSpec), "dropout")]
internal abstract record SequenceSpec;

/// <summary>
/// Passes on its state at every step, or only the last if no recurrent, convolution or pooling layer follows.
/// </summary>
internal sealed record RecurrentSpec(Cell Cell, int Units) : SequenceSpec
{
    /// <summary>Only <see cref="Cell.Peephole"/> has variants.</summary>
    public PeepholeVariant Variant { get; init; }

    /// <summary>
    /// Starts as Narayan and Hipel (2017) do: weights within ±0.1, and gate biases of -0.5, -1, -1.5 and so on from
    /// unit to unit, positive for the forget gate. The network's output layer then starts within ±0.1 too.
    /// </summary>
    public bool PaperStart { get; init; }

    /// <summary>Training adds this times the sum of the squared input weights to the mean loss.</summary>
    public double L2 { get; init; }
}

/// <summary>Slides its filters along the steps, one step at a time.</summary>
internal sealed record ConvolutionSpec(int Filters, int Kernel, Activation Activation) : SequenceSpec
{
    /// <summary>Zeros at both ends keep the number of steps. An even kernel has one more after than before.</summary>
    public bool Padded { get; init; }
}

/// <summary>The largest of each run of steps. Steps left over at the end are dropped.</summary>
internal sealed record MaxPoolSpec(int Size) : SequenceSpec;

/// <summary>In training only, zeroes this share of the values and scales the rest up to keep their mean.</summary>
internal sealed record DropoutSpec(double Rate) : SequenceSpec;
