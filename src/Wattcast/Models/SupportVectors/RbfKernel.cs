using System.Numerics.Tensors;
using Wattcast.Numerics;

namespace Wattcast.Models.SupportVectors;

/// <summary>exp(-gamma × squared distance), from any input to each of some points.</summary>
internal sealed class RbfKernel
{
    // Further out the kernel is as good as zero, and would soon be a slow denormal number.
    private const float LeastExponent = -30;

    private readonly Matrix byFeature;
    private readonly float[] squares;

    public RbfKernel(Matrix points, double gamma)
    {
        Points = points;
        Gamma = gamma;
        byFeature = new Matrix(points.Columns, points.Rows);
        byFeature.SetTransposed(points);
        squares = [.. Enumerable.Range(0, points.Rows).Select(point => SquaredLength(points[point]))];
    }

    public Matrix Points { get; }

    public double Gamma { get; }

    /// <returns>[input, point].</returns>
    public Matrix Apply(Matrix inputs)
    {
        Matrix values = inputs.Times(byFeature);
        for (int input = 0; input < inputs.Rows; input++)
        {
            Span<float> row = values[input];
            TensorPrimitives.MultiplyAdd(row, -2, squares, row);
            TensorPrimitives.Add(row, SquaredLength(inputs[input]), row);
            TensorPrimitives.Multiply(row, (float)-Gamma, row);
            TensorPrimitives.Clamp(row, LeastExponent, 0, row);
            TensorPrimitives.Exp(row, row);
        }
        return values;
    }

    private static float SquaredLength(ReadOnlySpan<float> values)
    {
        double sum = 0;
        foreach (float value in values)
            sum += value * value;
        return (float)sum;
    }
}
