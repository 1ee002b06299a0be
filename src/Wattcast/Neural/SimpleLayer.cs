using System.Runtime.CompilerServices;
using Wattcast.Numerics;
using static Wattcast.Numerics.FloatMath;

namespace Wattcast.Neural;

/// <summary>Elman's cell: h = tanh(W [x, h'] + b).</summary>
internal sealed unsafe class SimpleLayer<T> : RecurrentLayer<T>
    where T : struct, IFloats<T>
{
    private readonly Affine<T>[] weights;
    private readonly float* sumGradients;

    public SimpleLayer(Workspace workspace, Signal input, Queue<WeightMatrix> matrices, int units, int outputSteps)
        : base(workspace, input, units, outputSteps)
    {
        weights = ForEachSet(() => new Affine<T>(workspace, matrices.Dequeue()));
        sumGradients = workspace.TrainingRows(units);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void StepForward(int step, float* joined, float* state)
    {
        weights[WeightSetAt(step)].Forward(joined, state);
        for (float* end = state + Output.StepSize; state < end; state += T.Count)
            Flush(Tanh(T.Load(state))).Store(state);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void StepBackward(int step, float* joined)
    {
        float* state = StateBefore(step + 1),
            stateGradients = StateGradients;
        for (nint at = 0, size = Output.StepSize; at < size; at += T.Count)
        {
            T h = T.Load(state + at);
            Flush(T.Load(stateGradients + at) * (1f - h * h)).Store(sumGradients + at);
        }
        weights[WeightSetAt(step)].Backward(joined, sumGradients, JoinedGradients, WantedAt(step));
    }
}
