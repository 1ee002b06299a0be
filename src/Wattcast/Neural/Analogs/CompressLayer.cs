using System.Runtime.CompilerServices;
using Wattcast.Numerics;

namespace Wattcast.Neural.Analogs;

/// <summary>
/// x / (1 + x²)^¼: x near zero and its root far out, so that an outlier cannot swamp a dense layer. Backward adds to
/// the input's gradient, if it has one.
/// </summary>
internal sealed unsafe class CompressLayer<T> : Layer
    where T : struct, IFloats<T>
{
    private readonly Signal input;

    public CompressLayer(Workspace workspace, Signal input)
    {
        this.input = input;
        Output = workspace.NewSignal(1, input.Features, hasGradients: input.Gradients != null);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Forward()
    {
        for (nint at = 0, size = input.Size; at < size; at += T.Count)
        {
            T x = T.Load(input.Values + at);
            (x / T.Sqrt(T.Sqrt(T.MultiplyAdd(x, x, 1f)))).Store(Output.Values + at);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Backward()
    {
        if (input.Gradients == null)
            return;
        for (nint at = 0, size = input.Size; at < size; at += T.Count)
        {
            T x = T.Load(input.Values + at);
            T square = T.MultiplyAdd(x, x, 1f);
            T slope = (square + 1f) * 0.5f / (square * T.Sqrt(T.Sqrt(square)));
            T.MultiplyAdd(T.Load(Output.Gradients + at), slope, T.Load(input.Gradients + at))
                .Store(input.Gradients + at);
        }
    }
}
