using System.Runtime.CompilerServices;
using Wattcast.Numerics;

namespace Wattcast.Neural;

/// <summary>A loss summed over the targets that were not masked.</summary>
internal readonly record struct LossSum(double Total, long Count)
{
    public double Mean => Total / Count;

    public static LossSum operator +(LossSum a, LossSum b) => new(a.Total + b.Total, a.Count + b.Count);
}

internal sealed unsafe class Loss
{
    // In the targets' scaled unit: a load below the first has no percentage, and one below the second counts as that
    // much.
    private const float NearlyZero = 1e-4f,
        Floor = 0.01f;

    private readonly Kind kind;
    private readonly float[] levels;
    private readonly float offset;

    private Loss(Kind kind, float[]? levels = null, float offset = 0) =>
        (this.kind, this.levels, this.offset) = (kind, levels ?? [], offset);

    private enum Kind
    {
        Squared,
        Absolute,
        Pinball,
        Percentage,
    }

    public static Loss Squared { get; } = new(Kind.Squared);

    public static Loss Absolute { get; } = new(Kind.Absolute);

    /// <summary>Output j learns the quantile levels[j % levels.Length].</summary>
    public static Loss Pinball(params float[] levels) =>
        levels.Length > 0 && levels.All(level => level is > 0 and < 1)
            ? new(Kind.Pinball, [.. levels])
            : throw new ArgumentException("The pinball loss needs levels between 0 and 1.", nameof(levels));

    /// <summary>
    /// The miss in percent of target + offset: for targets of (load - centre) / scale, the offset is centre / scale.
    /// </summary>
    public static Loss Percentage(double offset) =>
        float.IsFinite((float)offset)
            ? new(Kind.Percentage, offset: (float)offset)
            : throw new ArgumentException("The percentage loss needs a finite offset.", nameof(offset));

    /// <summary>
    /// Sums the loss of outputs against targets [output, lane], and writes its gradient beside the outputs.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LossSum Measure<T>(Signal outputs, float* targets)
        where T : struct, IFloats<T>
    {
        LossSum sum = default;
        float* byLane = stackalloc float[2 * Vectors.Padding];
        for (int lane = 0; lane < outputs.Lanes; lane += T.Count)
        {
            T total = default,
                count = default;
            for (int output = 0, at = lane; output < outputs.Features; output++, at += outputs.Lanes)
            {
                T target = T.Load(targets + at),
                    known = T.IfLess(-1f, T.Abs(target), 1f, default);
                if (kind == Kind.Percentage)
                    known = T.IfLess(T.Abs(target + offset), NearlyZero, default, known);
                T error = T.IfLess(default, known, T.Load(outputs.Values + at) - target, default),
                    slope;
                if (kind == Kind.Squared)
                {
                    slope = error + error;
                    total += error * error;
                }
                else
                {
                    float under = kind == Kind.Pinball ? -levels[output % levels.Length] : -1,
                        over = kind == Kind.Pinball ? 1 + under : 1;
                    slope = T.IfLess(error, default, under, T.IfLess(default, error, over, default));
                    if (kind == Kind.Percentage)
                        slope = slope * 100f / T.IfLess(Floor, T.Abs(target + offset), T.Abs(target + offset), Floor);
                    total += slope * error;
                }
                count += known;
                slope.Store(outputs.Gradients + at);
            }
            total.Store(byLane);
            count.Store(byLane + T.Count);
            for (int i = 0; i < T.Count; i++)
                sum += new LossSum(byLane[i], (long)byLane[T.Count + i]);
        }
        return sum;
    }
}
