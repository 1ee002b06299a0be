using System.Runtime.CompilerServices;
using Wattcast.Numerics;
using static Wattcast.Numerics.FloatMath;

namespace Wattcast.Neural;

/// <summary>
/// The gates are input (i), forget (f), candidate (g) and output (o): c = f c' + i g, and h = o tanh(c).
/// </summary>
internal sealed unsafe class LstmLayer<T> : RecurrentLayer<T>
    where T : struct, IFloats<T>
{
    private readonly Affine<T>[] weights;

    // [gate, unit, lane] for each step, and [unit, lane] before each step and after the last.
    private readonly Tape blocks,
        cells;
    private readonly float* blockGradients,
        cellGradients;

    public LstmLayer(Workspace workspace, Signal input, Queue<WeightMatrix> matrices, int units, int outputSteps)
        : base(workspace, input, units, outputSteps)
    {
        weights = ForEachSet(() => new Affine<T>(workspace, matrices.Dequeue()));
        (blocks, cells) = (workspace.NewTape(Steps, 4 * units), workspace.NewTape(Steps + 1, units));
        blockGradients = workspace.TrainingRows(4 * units);
        cellGradients = workspace.TrainingRows(units);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void StepForward(int step, float* joined, float* state)
    {
        float* gates = blocks[step],
            before = cells[step],
            after = cells[step + 1];
        if (step == 0)
            Workspace.Clear(before, Output.StepSize);
        weights[WeightSetAt(step)].Forward(joined, gates);

        // Short loops let the processor overlap many divisions.
        nint size = Output.StepSize;
        for (float* gate = gates; gate < gates + 2 * size; gate += T.Count)
            Sigmoid(T.Load(gate)).Store(gate);
        for (nint at = 0; at < size; at += T.Count)
        {
            T g = Tanh(T.Load(gates + 2 * size + at));
            g.Store(gates + 2 * size + at);
            Flush(T.MultiplyAdd(T.Load(gates + size + at), T.Load(before + at), T.Load(gates + at) * g))
                .Store(after + at);
        }
        for (nint at = 0; at < size; at += T.Count)
        {
            T o = Sigmoid(T.Load(gates + 3 * size + at));
            o.Store(gates + 3 * size + at);
            (o * Tanh(T.Load(after + at))).Store(state + at);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void StepBackward(int step, float* joined)
    {
        nint size = Output.StepSize;
        if (step == Steps - 1)
            Workspace.Clear(cellGradients, Output.StepSize);
        float* gates = blocks[step],
            before = cells[step],
            after = cells[step + 1];
        float* stateGradients = StateGradients,
            gateGradients = blockGradients;
        for (nint at = 0; at < size; at += T.Count)
        {
            T i = T.Load(gates + at),
                f = T.Load(gates + size + at),
                g = T.Load(gates + 2 * size + at),
                o = T.Load(gates + 3 * size + at);
            T squashed = Tanh(T.Load(after + at)),
                dh = T.Load(stateGradients + at) * o;
            T dc = Flush(T.MultiplyAdd(dh, 1f - squashed * squashed, T.Load(cellGradients + at)));
            T throughInput = dc * i,
                throughForget = dc * f;
            Flush(throughInput * g * (1f - i)).Store(gateGradients + at);
            Flush(throughForget * T.Load(before + at) * (1f - f)).Store(gateGradients + size + at);
            Flush(throughInput * (1f - g * g)).Store(gateGradients + 2 * size + at);
            Flush(dh * squashed * (1f - o)).Store(gateGradients + 3 * size + at);
            throughForget.Store(cellGradients + at);
        }
        weights[WeightSetAt(step)].Backward(joined, gateGradients, JoinedGradients, WantedAt(step));
    }
}
