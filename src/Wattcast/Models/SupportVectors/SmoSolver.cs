using System.Numerics;
using System.Runtime.CompilerServices;
using Wattcast.Numerics;

namespace Wattcast.Models.SupportVectors;

/// <summary>A weight for each point and a bias: f(x) = Σ weight × K(point, x) + bias.</summary>
internal sealed record SvrSolution(float[] Weights, float Bias, bool Converged);

/// <summary>
/// Minimises ½ wᵀKw + ε Σ|w| − yᵀw with Σw = 0 and |w| ≤ C, by sequential minimal optimisation: each step moves weight
/// from one point to another. The pair is picked with second-order information (Fan, Chen and Lin, 2005). A point with
/// a NaN target keeps no weight.
/// </summary>
internal sealed unsafe class SmoSolver
{
    // A sound problem converges in far fewer.
    private const int MostStepsPerPoint = 200;

    // Two equal points have none, and their step would be infinite.
    private const float LeastCurvature = 1e-6f;

    private readonly KernelCache cache;
    private readonly double c;
    private readonly float epsilon;
    private readonly double[] weights;

    // Raising a weight gains residual + rise for each unit, and lowering it costs residual + fall. They are infinite
    // where it cannot move.
    private readonly float[] residuals;
    private readonly float[] rises;
    private readonly float[] falls;
    private readonly float[] scores;

    private SmoSolver(KernelCache cache, ReadOnlySpan<float> targets, double c, double epsilon)
    {
        this.cache = cache;
        this.c = c;
        this.epsilon = (float)epsilon;
        weights = new double[targets.Length];
        int size = Vectors.Pad(targets.Length);
        residuals = new float[size];
        rises = new float[size];
        falls = new float[size];
        scores = new float[size];
        Array.Fill(rises, float.NegativeInfinity);
        Array.Fill(falls, float.PositiveInfinity);
        for (int point = 0; point < targets.Length; point++)
        {
            if (float.IsNaN(targets[point]))
                continue;
            residuals[point] = targets[point];
            SetWeight(point, 0);
        }
    }

    /// <summary>
    /// Stops when no pair of points breaks the optimality conditions by more than the tolerance, in the targets' unit.
    /// </summary>
    public static SvrSolution Solve(
        KernelCache cache,
        ReadOnlySpan<float> targets,
        double c,
        double epsilon,
        double tolerance,
        CancellationToken cancellation
    ) => new SmoSolver(cache, targets, c, epsilon).Run(tolerance, cancellation);

    private SvrSolution Run(double tolerance, CancellationToken cancellation)
    {
        (float gain, float cost) = Shift(scores, scores, 0);
        for (long left = (long)MostStepsPerPoint * weights.Length; gain - cost > tolerance && left > 0; left--)
        {
            cancellation.ThrowIfCancellationRequested();
            int up = scores.AsSpan().IndexOf(gain);
            float[] upRow = cache[up];
            int down = Partner(upRow, gain);

            // The slope changes where a weight crosses zero, so a step stops there.
            double free = (gain - (residuals[down] + falls[down])) / Math.Max(LeastCurvature, 2 - 2 * upRow[down]);
            double ceiling = weights[up] < 0 ? 0 : c;
            double floor = weights[down] > 0 ? 0 : -c;
            double upRoom = ceiling - weights[up];
            double downRoom = weights[down] - floor;
            double step = Math.Min(free, Math.Min(upRoom, downRoom));
            SetWeight(up, step == upRoom ? ceiling : weights[up] + step);
            SetWeight(down, step == downRoom ? floor : weights[down] - step);
            (gain, cost) = Shift(upRow, cache[down], (float)step);
        }
        return new(Array.ConvertAll(weights, weight => (float)weight), Bias(gain, cost), gain - cost <= tolerance);
    }

    private void SetWeight(int point, double weight)
    {
        weights[point] = weight;
        rises[point] =
            weight >= c ? float.NegativeInfinity
            : weight < 0 ? epsilon
            : -epsilon;
        falls[point] =
            weight <= -c ? float.PositiveInfinity
            : weight > 0 ? -epsilon
            : epsilon;
    }

    /// <summary>Takes a step into the residuals, and leaves each point's gain in the scores.</summary>
    /// <returns>The greatest gain and the least cost.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (float Gain, float Cost) Shift(float[] upRow, float[] downRow, float step)
    {
        Vector<float> most = new(float.NegativeInfinity);
        Vector<float> least = new(float.PositiveInfinity);
        Vector<float> steps = new(step);
        fixed (
            float* residual = residuals,
                rise = rises,
                fall = falls,
                score = scores,
                up = upRow,
                down = downRow
        )
        {
            for (nint at = 0, end = scores.Length; at < end; at += Vector<float>.Count)
            {
                Vector<float> left =
                    Vector.Load(residual + at) - steps * (Vector.Load(up + at) - Vector.Load(down + at));
                Vector<float> gain = left + Vector.Load(rise + at);
                left.Store(residual + at);
                gain.Store(score + at);
                most = Vector.MaxNative(most, gain);
                least = Vector.MinNative(least, left + Vector.Load(fall + at));
            }
        }
        return (Greatest(most), -Greatest(-least));
    }

    /// <summary>The point to take weight from, for the greatest fall in the objective.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Partner(float[] upRow, float gain)
    {
        Vector<float> most = default;
        Vector<float> gains = new(gain);
        Vector<float> leastCurvature = new(LeastCurvature / 2);
        fixed (
            float* residual = residuals,
                fall = falls,
                score = scores,
                up = upRow
        )
        {
            for (nint at = 0, end = scores.Length; at < end; at += Vector<float>.Count)
            {
                Vector<float> slope = Vector.MaxNative(
                    gains - (Vector.Load(residual + at) + Vector.Load(fall + at)),
                    Vector<float>.Zero
                );
                Vector<float> worth =
                    slope * slope / Vector.MaxNative(Vector<float>.One - Vector.Load(up + at), leastCurvature);
                worth.Store(score + at);
                most = Vector.MaxNative(most, worth);
            }
        }
        return scores.AsSpan().IndexOf(Greatest(most));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Greatest(Vector<float> values)
    {
        float greatest = values[0];
        for (int lane = 1; lane < Vector<float>.Count; lane++)
            greatest = float.MaxNative(greatest, values[lane]);
        return greatest;
    }

    /// <summary>
    /// A point that is free to move both ways lies on the tube's edge. With none, the middle of the range that is
    /// allowed.
    /// </summary>
    private float Bias(float gain, float cost) =>
        Enumerable
            .Range(0, weights.Length)
            .Where(point => rises[point] == falls[point])
            .Select(point => residuals[point] + rises[point])
            .DefaultIfEmpty(float.IsFinite(gain + cost) ? (gain + cost) / 2 : 0)
            .Average();
}
