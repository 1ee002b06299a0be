using Wattcast.Models.Windows;
using Wattcast.Numerics;

namespace Wattcast.Models.SupportVectors;

/// <summary>The bound on a weight, the kernel's sharpness and the tube's half width, all for scaled loads.</summary>
internal readonly record struct SvrSettings(double C, double Gamma, double Epsilon)
{
    // It keeps the settings of a constant load finite.
    private const double LeastSpread = 1e-3;

    // Two windows are on average twice the total variance apart, squared, so their kernel is about 1/e.
    private const double GammaTimesVariance = 0.5;
    private const double TubesPerSpread = 10;

    // Solving more finely than a part of the tube changes no forecast.
    private const double ToleranceShareOfTube = 0.25;
    private const double LeastTolerance = 1e-4;
    private const double MostTolerance = 0.01;

    /// <summary>Rules of thumb, from the spread of the targets and the distances between the windows.</summary>
    public static SvrSettings Usual(WindowTable table)
    {
        double spread = Math.Max(LeastSpread, Math.Sqrt(Variances(table.Targets).Average()));
        double variance = Math.Max(LeastSpread, Variances(table.Inputs).Sum());
        return new(C: spread, Gamma: GammaTimesVariance / variance, Epsilon: spread / TubesPerSpread);
    }

    /// <summary>A solution for each column of the targets.</summary>
    public SvrSolution[] Solve(KernelCache cache, Matrix targets, TrainingTask task)
    {
        var byOutput = new Matrix(targets.Columns, targets.Rows);
        byOutput.SetTransposed(targets);
        double c = C;
        double epsilon = Epsilon;
        double tolerance = Math.Clamp(ToleranceShareOfTube * Epsilon, LeastTolerance, MostTolerance);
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
