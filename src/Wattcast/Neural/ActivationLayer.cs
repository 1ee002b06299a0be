using System.Runtime.CompilerServices;
using Wattcast.Numerics;

namespace Wattcast.Neural;

/// <summary>Applies an activation in place.</summary>
internal sealed unsafe class ActivationLayer<T> : Layer
    where T : struct, IFloats<T>
{
    private const float Leak = 0.01f;
    private readonly Activation activation;

    // The activation's derivative, which costs little while its value is at hand. Null in prediction.
    private readonly float* slopes;

    public ActivationLayer(Workspace workspace, Signal signal, Activation activation)
    {
        (Output, this.activation) = (signal, activation);
        slopes = workspace.TrainingRows((long)signal.Steps * signal.Features);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Forward()
    {
        float* values = Output.Values,
            kept = slopes;
        Activation kind = activation;
        for (nint at = 0, size = Output.Size; at < size; at += T.Count)
        {
            T x = T.Load(values + at),
                y = x,
                slope = 1f;
            switch (kind)
            {
                case Activation.Relu:
                    y = T.IfLess(x, default, default, x);
                    slope = T.IfLess(default, x, 1f, default);
                    break;
                case Activation.LeakyRelu:
                    slope = T.IfLess(default, x, 1f, Leak);
                    y = x * slope;
                    break;
                case Activation.Silu:
                    T gate = FloatMath.Sigmoid(x);
                    y = x * gate;
                    slope = T.MultiplyAdd(y, 1f - gate, gate);
                    break;
                case Activation.Tanh:
                    y = FloatMath.Tanh(x);
                    slope = 1f - y * y;
                    break;
                case Activation.Sigmoid:
                    y = FloatMath.Sigmoid(x);
                    slope = y * (1f - y);
                    break;
            }
            y.Store(values + at);
            if (kept != null)
                slope.Store(kept + at);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Backward()
    {
        float* gradients = Output.Gradients,
            kept = slopes;
        for (nint at = 0, size = Output.Size; at < size; at += T.Count)
            FloatMath.Flush(T.Load(gradients + at) * T.Load(kept + at)).Store(gradients + at);
    }
}
