using Wattcast.Models.Windows;
using Wattcast.Numerics;

namespace Wattcast.Models.SupportVectors;

/// <summary>The bound on a weight, the kernel's sharpness and the tube's half width, all for scaled loads.</summary>
internal readonly record struct SvrSettings(double C, double Gamma, double Epsilon)
{
    private const double LeastSpread = 1e-3;

    /// <summary>Rules of thumb, from the spread of the targets and the distances between the windows.</summary>
    public static SvrSettings Usual(WindowTable table)
    {
        double spread = Math.Max(LeastSpread, Math.Sqrt(Variances(table.Targets).Average()));
        return new(spread, 0.5 / Math.Max(LeastSpread, Variances(table.Inputs).Sum()), spread / 10);
    }

    /// <summary>A solution for each column of the targets.</summary>
    public SvrSolution[] Solve(KernelCache cache, Matrix targets, TrainingTask task)
    {
        var byOutput = new Matrix(targets.Columns, targets.Rows);
        byOutput.SetTransposed(targets);
        // Solving more finely than a part of the tube changes no forecast.
        (double c, double epsilon, double tolerance) = (C, Epsilon, Math.Clamp(Epsilon / 4, 1e-4, 0.01));
        return task.InParallel(byOutput.Rows, (output, part) =>
        {
            SvrSolution solution = SmoSolver.Solve(cache, byOutput[output], c, epsilon, tolerance, part.Cancellation);
            part.Progress.Report(1);
            return solution;
        });
    }

    private static IEnumerable<double> Variances(Matrix values) =>
        Enumerable
            .Range(0, values.Columns)
            .Select(column =>
            {
                double[] known =
                [
                    .. Enumerable
                        .Range(0, values.Rows)
                        .Select(row => (double)values[row][column])
                        .Where(double.IsFinite)
                        .DefaultIfEmpty(),
                ];
                double mean = known.Average();
                return known.Average(value => (value - mean) * (value - mean));
            });
}
