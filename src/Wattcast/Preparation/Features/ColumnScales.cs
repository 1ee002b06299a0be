using System.Numerics.Tensors;
using Wattcast.Archives;

namespace Wattcast.Preparation.Features;

/// <summary>
/// Brings each column to mean 0 and deviation 1, as measured in training, and holds it near the range seen there: a model asked about
/// weather that it has never met does better to assume the most extreme that it has. A column that never varied becomes zero.
/// </summary>
internal sealed record ColumnScales(float[] Means, float[] Factors, float[] Lows, float[] Highs)
{
    private const float MostDeviations = 8,
        Margin = 0.3f;

    public static ColumnScales Measure(FeatureTable table)
    {
        double[] sums = new double[table.Width],
            squares = new double[table.Width];
        float[] lows = table[0].ToArray(),
            highs = table[0].ToArray();
        for (int row = 0; row < table.Count; row++)
        {
            ReadOnlySpan<float> values = table[row];
            TensorPrimitives.Min(lows, values, lows);
            TensorPrimitives.Max(highs, values, highs);
            for (int column = 0; column < values.Length; column++)
            {
                sums[column] += values[column];
                squares[column] += (double)values[column] * values[column];
            }
        }
        float[] means = [.. sums.Select(sum => (float)(sum / table.Count))];
        float[] factors =
        [
            .. sums.Zip(squares, (sum, square) =>
                square / table.Count - Math.Pow(sum / table.Count, 2) is var variance and > 1e-10
                    ? (float)(1 / Math.Sqrt(variance))
                    : 0
            ),
        ];
        float[] Scaled(float[] edges, float margin) =>
            [
                .. edges.Select(
                    (edge, column) =>
                        Math.Clamp(
                            (edge - means[column]) * factors[column] + margin * Math.Sign(factors[column]),
                            -MostDeviations,
                            MostDeviations
                        )
                ),
            ];
        return new(means, factors, Scaled(lows, -Margin), Scaled(highs, Margin));
    }

    public static ColumnScales Load(State state)
    {
        float[] means = state.Floats("means");
        return new(
            means,
            state.Floats("factors", means.Length),
            state.Floats("lows", means.Length),
            state.Floats("highs", means.Length)
        );
    }

    public State Save() =>
        new()
        {
            { "means", Means },
            { "factors", Factors },
            { "lows", Lows },
            { "highs", Highs },
        };

    public void Apply(ReadOnlySpan<float> row, Span<float> scaled)
    {
        scaled = scaled[..row.Length];
        TensorPrimitives.Subtract(row, Means, scaled);
        TensorPrimitives.Multiply(scaled, Factors, scaled);
        TensorPrimitives.Max(scaled, Lows, scaled);
        TensorPrimitives.Min(scaled, Highs, scaled);
    }
}
