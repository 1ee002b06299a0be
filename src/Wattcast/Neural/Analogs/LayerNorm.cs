using System.Runtime.CompilerServices;
using Wattcast.Numerics;

namespace Wattcast.Neural.Analogs;

/// <summary>
/// Brings each sample of a residual stream to mean 0 and variance 1. It has no gain or bias, as a matrix always
/// follows.
/// Backward adds to the stream's gradient.
/// </summary>
internal sealed unsafe class LayerNorm<T> : Layer
    where T : struct, IFloats<T>
{
    private const float Epsilon = 1e-5f;
    private readonly Signal stream;
    private readonly float* inverseDeviations; // [lane]

    public LayerNorm(Workspace workspace, Signal stream)
    {
        this.stream = stream;
        inverseDeviations = workspace.Rows(1);
        Output = workspace.NewSignal(1, stream.Features);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Forward()
    {
        float* x = stream.Values;
        float* y = Output.Values;
        nint lanes = stream.Lanes;
        nint size = stream.Size;
        T share = 1f / stream.Features;
        for (nint lane = 0; lane < lanes; lane += T.Count)
        {
            T mean = default;
            for (nint at = lane; at < size; at += lanes)
                mean += T.Load(x + at);
            mean *= share;
            T squares = default;
            for (nint at = lane; at < size; at += lanes)
            {
                T centred = T.Load(x + at) - mean;
                squares.AddProduct(centred, centred);
            }
            T inverse = 1f / T.Sqrt(T.MultiplyAdd(squares, share, Epsilon));
            inverse.Store(inverseDeviations + lane);
            for (nint at = lane; at < size; at += lanes)
                ((T.Load(x + at) - mean) * inverse).Store(y + at);
        }
    }

    // dx = (dy - mean(dy) - y mean(dy y)) / deviation
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Backward()
    {
        float* y = Output.Values;
        float* dy = Output.Gradients;
        float* dx = stream.Gradients;
        nint lanes = stream.Lanes;
        nint size = stream.Size;
        T share = 1f / stream.Features;
        for (nint lane = 0; lane < lanes; lane += T.Count)
        {
            T mean = default;
            T along = default;
            for (nint at = lane; at < size; at += lanes)
            {
                mean += T.Load(dy + at);
                along.AddProduct(T.Load(dy + at), T.Load(y + at));
            }
            mean *= share;
            along *= share;
            T inverse = T.Load(inverseDeviations + lane);
            for (nint at = lane; at < size; at += lanes)
            {
                T across = T.Load(dy + at) - mean - T.Load(y + at) * along;
                T.MultiplyAdd(across, inverse, T.Load(dx + at)).Store(dx + at);
            }
        }
    }
}
