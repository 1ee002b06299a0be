using System.Numerics.Tensors;
using Wattcast.Archives;
using Wattcast.Models.Windows;
using Wattcast.Numerics;
using Wattcast.Preparation.Windows;

namespace Wattcast.Models.SupportVectors;

/// <summary>Support vectors that all outputs share, with weights [point, output] and a bias for each output.</summary>
internal sealed class SvrMap(RbfKernel kernel, Matrix weights, float[] biases) : IWindowMap
{
    /// <summary>Keeps the points that any output gives weight to.</summary>
    public static SvrMap Of(RbfKernel kernel, SvrSolution[] solutions)
    {
        int[] kept =
        [
            .. Enumerable
                .Range(0, kernel.Points.Rows)
                .Where(point => solutions.Any(solution => solution.Weights[point] != 0))
                .DefaultIfEmpty(),
        ];
        Matrix points = new(kept.Length, kernel.Points.Columns);
        Matrix weights = new(kept.Length, solutions.Length);
        for (int row = 0; row < kept.Length; row++)
        {
            kernel.Points[kept[row]].CopyTo(points[row]);
            for (int output = 0; output < solutions.Length; output++)
                weights[row][output] = solutions[output].Weights[kept[row]];
        }
        return new(new RbfKernel(points, kernel.Gamma), weights, [.. solutions.Select(solution => solution.Bias)]);
    }

    public static SvrMap Load(State state, WindowLayout layout)
    {
        int count = state.Whole("count", 1, Svr.MostSamples);
        var kernel = new RbfKernel(
            MatrixPredictor.LoadMatrix(state, "points", count, layout.InputSize),
            state.Number("gamma")
        );
        return new(
            kernel,
            MatrixPredictor.LoadMatrix(state, "weights", count, layout.Outputs),
            state.Floats("biases", layout.Outputs)
        );
    }

    public Matrix Apply(Matrix inputs)
    {
        Matrix outputs = kernel.Apply(inputs).Times(weights);
        for (int row = 0; row < outputs.Rows; row++)
            TensorPrimitives.Add(outputs[row], biases, outputs[row]);
        return outputs;
    }

    public State Save() =>
        new()
        {
            { "count", weights.Rows },
            { "gamma", kernel.Gamma },
            { "points", kernel.Points.ToArray() },
            { "weights", weights.ToArray() },
            { "biases", biases },
        };
}
