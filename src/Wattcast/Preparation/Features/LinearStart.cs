using Wattcast.Archives;
using Wattcast.Numerics;
using Wattcast.Series;

namespace Wattcast.Preparation.Features;

/// <summary>
/// One ridge regression over all rows. It is ridge's first stage, and tells the other models how noisy the load is.
/// </summary>
/// <param name="Scales">Applied to a row first.</param>
/// <param name="Weights">One for each column, then one for the constant.</param>
/// <param name="Noise">The share of the targets' variance that a line cannot explain.</param>
internal sealed record LinearStart(ColumnScales Scales, double[] Weights, double Noise)
{
    // In rows, for a load that is all noise. Rows from one day repeat one another, so it is large.
    private const double Penalty = 300;

    // A perfect fit still needs some penalty.
    private const double LeastNoise = 1e-4;

    // Larger than a feature, so that the constant is penalised less.
    private const float Constant = 3;

    /// <summary>The scaled features and a constant.</summary>
    public int Width => Weights.Length;

    public static LinearStart Fit(FeatureTable table, History history, double penalty = 1) =>
        history.Derive((typeof(LinearStart), table, penalty), () =>
        {
            var blank = new LinearStart(ColumnScales.Measure(table), new double[table.Width + 1], 1);
            var equations = new NormalEquations(blank.Width);
            var row = new float[blank.Width];
            for (int index = 0; index < table.Count; index++)
                equations.Add(
                    blank.Row(table[index], row),
                    table.Rows[index].Target,
                    TrainingRows.Weight(table.Rows[index], history)
                );
            double variance = equations.ResidualVariance(blank.Weights);
            double unexplained = equations.ResidualVariance(equations.Solve(penalty: 1));
            double noise = variance > 0 ? Math.Max(LeastNoise, unexplained / variance) : 1;
            return blank with { Weights = equations.Solve(penalty * Penalty * noise), Noise = noise };
        });

    public static LinearStart Load(State state)
    {
        var scales = ColumnScales.Load(state.Part("scales"));
        return new(scales, state.Numbers("weights", scales.Means.Length + 1), state.Number("noise"));
    }

    public State Save() =>
        new()
        {
            { "scales", Scales.Save() },
            { "weights", Weights },
            { "noise", Noise },
        };

    public Span<float> Row(ReadOnlySpan<float> features, Span<float> buffer)
    {
        Scales.Apply(features, buffer);
        buffer[^1] = Constant;
        return buffer;
    }
}
