using System.Runtime.CompilerServices;
using Wattcast.Numerics;
using static Wattcast.Numerics.FloatMath;

namespace Wattcast.Neural;

/// <summary>
/// The reset gate (r) acts after the product, as in PyTorch and cuDNN. With the update gate z and the recalled sum m =
/// U h' + b, the candidate is n = tanh(W x + c + r m), and h = z h' + (1 - z) n.
/// </summary>
internal sealed unsafe class GruLayer<T> : RecurrentLayer<T>
    where T : struct, IFloats<T>
{
    private readonly (Affine<T> Gates, Affine<T> Recalled, Affine<T> Candidate)[] weights;

    // [r z m n, unit, lane].
    private readonly Tape blocks;
    private readonly float* blockGradients;

    // The step's x again, with a row of ones straight after it.
    private readonly Signal x;

    public GruLayer(Workspace workspace, Signal input, Queue<WeightMatrix> matrices, int units, int outputSteps)
        : base(workspace, input, units, outputSteps)
    {
        Affine<T> Next() => new(workspace, matrices.Dequeue(), addsToInputs: true);
        weights = ForEachSet(() => (Next(), Next(), Next()));
        blocks = workspace.NewTape(Steps, 4 * units);
        blockGradients = workspace.TrainingRows(4 * units);
        x = workspace.NewSignal(1, input.Features, hasGradients: false);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void StepForward(int step, float* joined, float* state)
    {
        nint size = Output.StepSize;
        float* r = blocks[step],
            z = r + size,
            m = z + size,
            n = m + size,
            before = StateBefore(step);
        (Affine<T> gates, Affine<T> recalled, Affine<T> candidate) = weights[WeightSetAt(step)];
        gates.Forward(joined, r);
        for (float* gate = r; gate < m; gate += T.Count)
            Sigmoid(T.Load(gate)).Store(gate);
        recalled.Forward(before, m);
        Workspace.Copy(joined, x.Values, x.Size);
        candidate.Forward(x.Values, n);
        for (nint at = 0; at < size; at += T.Count)
        {
            T fresh = Tanh(T.MultiplyAdd(T.Load(r + at), T.Load(m + at), T.Load(n + at)));
            fresh.Store(n + at);
            Flush(T.MultiplyAdd(T.Load(z + at), T.Load(before + at) - fresh, fresh)).Store(state + at);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void StepBackward(int step, float* joined)
    {
        nint size = Output.StepSize;
        float* values = blocks[step],
            before = StateBefore(step),
            stateGradients = StateGradients,
            gradients = blockGradients;
        for (nint at = 0; at < size; at += T.Count)
        {
            T r = T.Load(values + at),
                z = T.Load(values + size + at);
            T m = T.Load(values + 2 * size + at),
                n = T.Load(values + 3 * size + at);
            T dh = Flush(T.Load(stateGradients + at)),
                throughKept = dh * z,
                throughFresh = dh - throughKept;
            T dn = Flush(throughFresh * (1f - n * n)),
                dm = Flush(dn * r);
            Flush(dm * m * (1f - r)).Store(gradients + at);
            Flush(throughFresh * z * (T.Load(before + at) - n)).Store(gradients + size + at);
            dm.Store(gradients + 2 * size + at);
            dn.Store(gradients + 3 * size + at);
            throughKept.Store(stateGradients + at);
        }
        (Affine<T> gates, Affine<T> recalled, Affine<T> candidate) = weights[WeightSetAt(step)];
        Workspace.Clear(JoinedGradients, x.Size);
        gates.Backward(joined, gradients, JoinedGradients, WantedAt(step));
        recalled.Backward(before, gradients + 2 * size, stateGradients, step == 0 ? ..0 : ..);
        Workspace.Copy(joined, x.Values, x.Size);
        candidate.Backward(x.Values, gradients + 3 * size, JoinedGradients, WantedInputs);
    }
}
