using System.Runtime.CompilerServices;
using Wattcast.Numerics;

namespace Wattcast.Neural.Analogs;

/// <summary>
/// The median is a softmax mix of estimates plus a free term, and the other quantiles are positive steps from it, so
/// they never cross. Its input is a score for each estimate, then for each level a log step, or the free term.
/// </summary>
internal sealed unsafe class QuantileHead<T> : Layer
    where T : struct, IFloats<T>
{
    // The size of a step before training, against errors of about one.
    private const float UsualStep = 0.5f;

    private readonly Signal input;
    private readonly Signal[] estimates; // One row each.
    private readonly float* shares; // [estimate, lane]
    private readonly float* steps; // [level, lane]; the median's row holds the mix.

    public QuantileHead(Workspace workspace, Signal input, Signal[] estimates)
    {
        this.input = input;
        this.estimates = estimates;
        Output = workspace.NewSignal(1, input.Features - estimates.Length);
        shares = workspace.Rows(estimates.Length);
        steps = workspace.Rows(Output.Features);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Forward()
    {
        int lanes = input.Lanes;
        float* logSteps = input.Values + estimates.Length * lanes;
        float* quantiles = Output.Values;
        for (int lane = 0; lane < lanes; lane += T.Count)
        {
            int median = Output.Features / 2 * lanes + lane;
            T mix = Mix(lane);
            mix.Store(steps + median);
            (mix + T.Load(logSteps + median)).Store(quantiles + median);
            for (int above = median + lanes, below = median - lanes; below >= 0; above += lanes, below -= lanes)
            {
                (FloatMath.Exp(T.Load(logSteps + above)) * UsualStep).Store(steps + above);
                (FloatMath.Exp(T.Load(logSteps + below)) * -UsualStep).Store(steps + below);
                (T.Load(quantiles + above - lanes) + T.Load(steps + above)).Store(quantiles + above);
                (T.Load(quantiles + below + lanes) + T.Load(steps + below)).Store(quantiles + below);
            }
        }
    }

    /// <summary>Also overwrites the gradients of the estimates that have them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Backward()
    {
        int lanes = input.Lanes;
        float* toLogSteps = input.Gradients + estimates.Length * lanes;
        for (int lane = 0; lane < lanes; lane += T.Count)
        {
            int median = Output.Features / 2 * lanes + lane;
            T upper = default;
            T lower = default;
            for (int above = Output.Size - lanes + lane, below = lane; below < median; above -= lanes, below += lanes)
            {
                upper += T.Load(Output.Gradients + above);
                lower += T.Load(Output.Gradients + below);
                (upper * T.Load(steps + above)).Store(toLogSteps + above);
                (lower * T.Load(steps + below)).Store(toLogSteps + below);
            }
            T toMedian = upper + lower + T.Load(Output.Gradients + median);
            toMedian.Store(toLogSteps + median);
            T mix = T.Load(steps + median);
            for (int index = 0; index < estimates.Length; index++)
            {
                Signal estimate = estimates[index];
                T toEstimate = FloatMath.Flush(toMedian * T.Load(shares + index * lanes + lane));
                (toEstimate * (T.Load(estimate.Values + lane) - mix)).Store(input.Gradients + index * lanes + lane);
                if (estimate.Gradients != null)
                    toEstimate.Store(estimate.Gradients + lane);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Mix(int lane)
    {
        int lanes = input.Lanes;
        int end = estimates.Length * lanes;
        T top = T.Load(input.Values + lane);
        for (int at = lane; at < end; at += lanes)
            top = FloatMath.Max(top, T.Load(input.Values + at));
        T total = default;
        for (int at = lane; at < end; at += lanes)
        {
            T share = FloatMath.Exp(T.Load(input.Values + at) - top);
            share.Store(shares + at);
            total += share;
        }
        T mix = default;
        for (int index = 0; index < estimates.Length; index++)
        {
            T share = T.Load(shares + index * lanes + lane) / total;
            share.Store(shares + index * lanes + lane);
            mix.AddProduct(share, T.Load(estimates[index].Values + lane));
        }
        return mix;
    }
}
