using System.Numerics.Tensors;
using Wattcast.Archives;

namespace Wattcast.Preparation.Features;

/// <summary>
/// Brings each column to mean 0 and deviation 1, as measured in training, and holds it near the range seen there: a
/// model asked about weather that it has never met does better to assume the most extreme that it has. A column that
/// never varied becomes zero.
/// </summary>
internal sealed record ColumnScales(float[] Means, float[] Factors, float[] Lows, float[] Highs)
{
    // In deviations: the furthest that a value goes, and how far it may pass the range of training.
    private const float MostDeviations = 8;
    private const float Margin = 0.3f;

    // Less than this is rounding, in a column that never varied.
    private const double LeastVariance = 1e-10;

    public static ColumnScales Measure(FeatureTable table)
    {
        double[] sums = new double[table.Width];
        double[] squares = new double[table.Width];
        float[] lows = table[0].ToArray();
        float[] highs = table[0].ToArray();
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
        var factors = new float[table.Width];
        for (int column = 0; column < table.Width; column++)
        {
            double variance = squares[column] / table.Count - Math.Pow(sums[column] / table.Count, 2);
            factors[column] = variance > LeastVariance ? (float)(1 / Math.Sqrt(variance)) : 0;
        }
        float Bound(float edge, int column, float margin)
        {
            float scaled = (edge - means[column]) * factors[column] + margin * Math.Sign(factors[column]);
            return Math.Clamp(scaled, -MostDeviations, MostDeviations);
        }

        return new(
            means,
            factors,
            [.. lows.Select((low, column) => Bound(low, column, -Margin))],
            [.. highs.Select((high, column) => Bound(high, column, Margin))]
        );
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
