using System.Buffers;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace Wattcast.Numerics;

/// <summary>
/// The running sums of a weighted least-squares problem. Many threads may read them while none adds or decays.
/// </summary>
internal sealed unsafe class NormalEquations
{
    private const int MostFeatures = 10_000;
    private const int WeightAt = 2;
    private const int TriangleAt = 3;

    // Features, outputs, total weight; the lower triangle of X'X by rows; X'y as [output, feature]; y'y for each
    // output.
    private readonly double[] sums;
    private double[]? widenedRow;

    public NormalEquations(int features, int outputs = 1)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(features);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(features, MostFeatures);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(outputs);
        sums = new double[checked((int)PackedLength(features, outputs))];
        (sums[0], sums[1]) = (features, outputs);
    }

    /// <summary>Restores what <see cref="ToPacked"/> gave.</summary>
    public NormalEquations(double[] packed)
    {
        if (
            packed is not [>= 1 and <= MostFeatures and var features, >= 1 and var outputs, ..]
            || !double.IsInteger(features)
            || !double.IsInteger(outputs)
            || packed.Length != PackedLength(features, outputs)
        )
        {
            throw new ArgumentException("These numbers are not the sums of a least-squares problem.", nameof(packed));
        }
        sums = (double[])packed.Clone();
    }

    public int Features => (int)sums[0];

    public int Outputs => (int)sums[1];

    /// <summary>The total weight of the rows, after decay.</summary>
    public double Weight => sums[WeightAt];

    private int CrossAt => TriangleAt + Cholesky.RowStart(Features);

    private int SquaresAt => CrossAt + Outputs * Features;

    public double[] ToPacked() => (double[])sums.Clone();

    public NormalEquations Clone() => new(sums);

    public void Add(ReadOnlySpan<float> row, double target, double weight = 1) =>
        Add(row, new ReadOnlySpan<double>(in target), weight);

    /// <summary>
    /// Adds a row. One with a missing or infinite number is left out, and adds nothing to <see cref="Weight"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<float> row, ReadOnlySpan<double> targets, double weight = 1)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(row.Length, Features);
        ArgumentOutOfRangeException.ThrowIfNotEqual(targets.Length, Outputs);
        double[] widened = widenedRow ??= new double[row.Length];
        bool finite = double.IsFinite(weight);
        for (int i = 0; i < row.Length; i++)
            finite &= double.IsFinite(widened[i] = row[i]);
        foreach (double target in targets)
            finite &= double.IsFinite(target);
        if (!finite)
            return;

        fixed (
            double* start = sums,
                x = widened
        )
        {
            start[WeightAt] += weight;
            double* next = start + TriangleAt;
            for (int i = 0; i < row.Length; next += ++i)
            {
                if (x[i] != 0)
                    Cholesky.AddScaled(next, x, weight * x[i], i + 1);
            }
            double* squares = start + SquaresAt;
            for (int output = 0; output < targets.Length; output++, next += row.Length)
            {
                Cholesky.AddScaled(next, x, weight * targets[output], row.Length);
                squares[output] += weight * targets[output] * targets[output];
            }
        }
    }

    /// <summary>Multiplies the weight of every row so far.</summary>
    public void Decay(double factor) => TensorPrimitives.Multiply(sums.AsSpan(WeightAt), factor, sums.AsSpan(WeightAt));

    /// <summary>
    /// Ridge weights as [output, feature], always finite. A singular system has its diagonal raised until it solves.
    /// </summary>
    public double[] Solve(double penalty)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(penalty, 0);
        int features = Features;
        double[] factor = ArrayPool<double>.Shared.Rent(Cholesky.RowStart(features));
        double[] weights = new double[Outputs * features];
        bool solved = TrySolve(penalty, 0, factor, weights);
        for (double raise = 1e-10; !solved && raise < 10; raise *= 100)
            solved = TrySolve(penalty, raise, factor, weights);
        ArrayPool<double>.Shared.Return(factor);
        if (!solved)
            Array.Clear(weights);
        return weights;
    }

    /// <summary>
    /// The weighted mean squared residual of weights [output, feature], over all outputs. Zero with no rows.
    /// </summary>
    public double ResidualVariance(double[] weights)
    {
        int features = Features;
        ArgumentOutOfRangeException.ThrowIfNotEqual(weights.Length, Outputs * features);
        double total = 0;
        fixed (
            double* start = sums,
                all = weights
        )
        {
            for (int output = 0; output < Outputs; output++)
            {
                double* w = all + output * features;
                total += start[SquaresAt + output] - 2 * Cholesky.Dot(w, start + CrossAt + output * features, features);
                double* row = start + TriangleAt;
                for (int i = 0; i < features; row += ++i)
                    total += w[i] * (2 * Cholesky.Dot(row, w, i) + row[i] * w[i]);
            }
        }
        return Weight > 0 ? Math.Max(0, total) / (Weight * Outputs) : 0;
    }

    private static double PackedLength(double features, double outputs) =>
        TriangleAt + (features + 1) * (features / 2 + outputs);

    private bool TrySolve(double penalty, double raise, double[] factor, double[] weights)
    {
        int features = Features;
        sums.AsSpan(TriangleAt..CrossAt).CopyTo(factor);
        for (int i = 0; i < features; i++)
        {
            // A feature that was always zero gets no weight, whatever its diagonal.
            ref double diagonal = ref factor[Cholesky.RowStart(i) + i];
            diagonal = (diagonal == 0 ? 1 : diagonal * (1 + raise)) + penalty;
        }
        if (!Cholesky.TryFactor(factor, features))
            return false;
        sums.AsSpan(CrossAt..SquaresAt).CopyTo(weights);
        for (int at = 0; at < weights.Length; at += features)
            Cholesky.Solve(factor, weights.AsSpan(at, features));
        return Array.TrueForAll(weights, double.IsFinite);
    }
}
