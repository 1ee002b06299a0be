using Wattcast.Numerics;

namespace Wattcast.Neural;

/// <summary>
/// Some of a layer's weights in the parameter buffer: a row for each input, then a row of biases if it has them.
/// </summary>
internal readonly record struct WeightMatrix(int Offset, int Inputs, int Outputs, bool HasBiases)
{
    /// <summary>The weight in the loss of the squares of the first <see cref="L2Inputs"/> rows.</summary>
    public double L2 { get; init; }

    public int L2Inputs { get; init; }

    public int Rows => HasBiases ? Inputs + 1 : Inputs;

    /// <summary>Floats from row to row. A multiple of 64 would crowd a column into a few cache sets.</summary>
    public int Stride => Vectors.Pad(Outputs) + (Vectors.Pad(Outputs) % 64 == 0 ? Vectors.Padding : 0);

    public int BiasOffset => Offset + Inputs * Stride;

    public int End => Offset + Rows * Stride;
}
