using System.Numerics.Tensors;
using Wattcast.Archives;
using Wattcast.Models.Windows;
using Wattcast.Numerics;
using Wattcast.Preparation.Windows;

namespace Wattcast.Models.ExtremeLearning;

/// <summary>
/// Sigmoid units whose weights [input, unit] are never trained. One more unit, the last, is always 1.
/// </summary>
internal sealed record RandomLayer(Matrix Weights, float[] Biases)
{
    public int Width => Biases.Length;

    /// <summary>With inputs of unit size, <paramref name="scale"/> is the deviation of a unit's sum.</summary>
    public static RandomLayer Draw(int inputs, int units, double scale, int seed)
    {
        var random = new SeededRandom(seed);
        return new(
            Matrix.Gaussian(inputs, units + 1, scale / Math.Sqrt(inputs), random),
            Matrix.Gaussian(1, units + 1, 1, random).ToArray()
        );
    }

    public Matrix Apply(Matrix inputs)
    {
        Matrix hidden = inputs.Times(Weights);
        for (int row = 0; row < hidden.Rows; row++)
            TensorPrimitives.Add(hidden[row], Biases, hidden[row]);
        hidden.ApplySigmoid();
        for (int row = 0; row < hidden.Rows; row++)
            hidden[row][^1] = 1;
        return hidden;
    }
}

/// <summary>A random layer, and the weights [unit, output] that read it out.</summary>
internal sealed class ElmMap(RandomLayer layer, Matrix readout) : IWindowMap
{
    public static ElmMap Load(State state, WindowLayout layout)
    {
        int width = state.Whole("units", 1, Elm.MostUnits) + 1;
        var layer = new RandomLayer(
            MatrixPredictor.LoadMatrix(state, "weights", layout.InputSize, width),
            state.Floats("biases", width)
        );
        return new(layer, MatrixPredictor.LoadMatrix(state, "readout", width, layout.Outputs));
    }

    public Matrix Apply(Matrix inputs) => layer.Apply(inputs).Times(readout);

    public State Save() =>
        new()
        {
            { "units", layer.Width - 1 },
            { "weights", layer.Weights.ToArray() },
            { "biases", layer.Biases },
            { "readout", readout.ToArray() },
        };
}
