using System.Numerics.Tensors;
using Wattcast.Numerics;
using Wattcast.Preparation;

namespace Wattcast.Models.Structural;

/// <summary>
/// One regression over all hours of the day. Rows are measured from the mean of their hour and kind of day, so that the
/// daily cycle of the weather is not taken for the cause of the load's.
/// </summary>
internal static class PooledRegression
{
    // Neighbouring hours repeat one another, so a sample of them will do. Strides are prime to a day and a week.
    private const int MostRows = 6000;
    private static readonly int[] Strides = [1, 5, 11, 13];

    /// <returns>The weights, and the share of the targets' variance that they and the means leave.</returns>
    public static (double[] Weights, double Noise) Fit(
        StructuralRows rows,
        double[] targets,
        double[] weights,
        double noisePenalty
    )
    {
        int stride = Strides.FirstOrDefault(each => targets.Length / each <= MostRows, Strides[^1]);
        int[] bins = [.. Enumerable.Sequence(0, targets.Length - 1, stride).Where(bin => weights[bin] > 0)];
        var equations = new NormalEquations(rows.Width);
        foreach (IGrouping<(int, bool), int> group in bins.GroupBy(bin => (bin % rows.Hours.Slots, rows.IsOff(bin))))
            AddCentred(equations, rows, [.. group], targets, weights);

        double deviation = Statistics.Moments(Array.ConvertAll(bins, bin => targets[bin])).Deviation;
        double left = equations.ResidualVariance(equations.Solve(penalty: 1));
        double noise = deviation > 0 ? Math.Min(1, left / (deviation * deviation)) : 0;
        return (equations.Solve(noisePenalty * noise + 1e-3), noise);
    }

    private static void AddCentred(
        NormalEquations equations,
        StructuralRows rows,
        int[] bins,
        double[] targets,
        double[] weights
    )
    {
        double total = bins.Sum(bin => weights[bin]);
        double meanTarget = bins.Sum(bin => weights[bin] * targets[bin]) / total;
        var mean = new float[rows.Width];
        var row = new float[rows.Width];
        foreach (int bin in bins)
        {
            TensorPrimitives.Multiply(rows.Write(bin, row), (float)(weights[bin] / total), row);
            TensorPrimitives.Add(mean, row, mean);
        }
        foreach (int bin in bins)
        {
            TensorPrimitives.Subtract(rows.Write(bin, row), mean, row);
            equations.Add(row, targets[bin] - meanTarget, weights[bin]);
        }
    }
}
