using System.Runtime.CompilerServices;
using Wattcast.Numerics;
using static Wattcast.Numerics.FloatMath;

namespace Wattcast.Neural;

/// <summary>
/// An LSTM whose input (i) and forget (f) gates also see the cell as it was, and whose output gate (o) sees it as it
/// becomes, each through one weight for each unit. A gate that the variant lacks is always open.
/// </summary>
internal sealed unsafe class PeepholeLayer<T> : RecurrentLayer<T>
    where T : struct, IFloats<T>
{
    private readonly Workspace workspace;
    private readonly PeepholeVariant variant;
    private readonly (Affine<T> Blocks, WeightMatrix? Peepholes, Affine<T>? Recurrence)[] weights;

    // The first row of each block, or -1 if there is none. The candidate's is the last, and so the number of the gates'
    // rows.
    private readonly int inputRow,
        forgetRow,
        outputRow,
        candidateRow;
    private readonly Tape blocks,
        cells;
    private readonly float* blockGradients,
        cellGradients;

    // [gate, unit, lane]: the gradients that the next step passes back to the gates' values, and the peepholes' in each
    // lane.
    private readonly float* laterGradients,
        peepholeGradients;

    public PeepholeLayer(
        Workspace workspace,
        Signal input,
        Queue<WeightMatrix> matrices,
        RecurrentSpec spec,
        int outputSteps
    )
        : base(workspace, input, spec.Units, outputSteps)
    {
        (this.workspace, variant) = (workspace, spec.Variant);
        weights = ForEachSet(() =>
            (
                new Affine<T>(workspace, matrices.Dequeue()),
                variant == PeepholeVariant.NoPeepholes ? (WeightMatrix?)null : matrices.Dequeue(),
                variant == PeepholeVariant.FullGateRecurrence
                    ? new Affine<T>(workspace, matrices.Dequeue(), addsToSums: true)
                    : null
            )
        );
        int RowOf(Gate gate) => Math.Max(-1, Array.IndexOf(Gates.Of(spec), gate) * spec.Units);
        (inputRow, forgetRow, outputRow, candidateRow) = (
            RowOf(Gate.Input),
            RowOf(Gate.Forget),
            RowOf(Gate.Output),
            RowOf(Gate.Candidate)
        );
        blocks = workspace.NewTape(Steps, candidateRow + spec.Units);
        cells = workspace.NewTape(Steps + 1, spec.Units);
        blockGradients = workspace.TrainingRows(candidateRow + spec.Units);
        cellGradients = workspace.TrainingRows(spec.Units);
        laterGradients = workspace.TrainingRows(candidateRow);
        peepholeGradients = workspace.TrainingRows(candidateRow);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void StepForward(int step, float* joined, float* state)
    {
        (Affine<T> affine, WeightMatrix? matrix, Affine<T>? recurrence) = weights[WeightSetAt(step)];
        float* values = blocks[step],
            before = cells[step],
            after = cells[step + 1],
            peepholes = PeepholesOf(matrix);
        affine.Forward(joined, values);
        if (step == 0)
            Workspace.Clear(before, Output.StepSize);
        else
            recurrence?.Forward(blocks[step - 1], values);
        Open(inputRow, values, peepholes, before);
        Open(forgetRow, values, peepholes, before);
        float* candidates = values + candidateRow * Output.Lanes;
        for (nint at = 0, size = Output.StepSize; at < size; at += T.Count)
        {
            T g =
                variant == PeepholeVariant.NoInputActivation ? T.Load(candidates + at) : Tanh(T.Load(candidates + at));
            g.Store(candidates + at);
            T i = GateAt(inputRow, values + at);
            Flush(T.MultiplyAdd(ForgetAt(values + at, i), T.Load(before + at), i * g)).Store(after + at);
        }
        Open(outputRow, values, peepholes, after);
        for (nint at = 0, size = Output.StepSize; at < size; at += T.Count)
            (GateAt(outputRow, values + at) * Shown(T.Load(after + at))).Store(state + at);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void StepBackward(int step, float* joined)
    {
        (Affine<T> affine, WeightMatrix? matrix, Affine<T>? recurrence) = weights[WeightSetAt(step)];
        float* values = blocks[step],
            before = cells[step],
            after = cells[step + 1],
            peepholes = PeepholesOf(matrix);
        if (step == Steps - 1)
        {
            Workspace.Clear(cellGradients, Output.StepSize);
            Workspace.Clear(laterGradients, candidateRow * Output.Lanes);
        }
        ThroughOutput(values, after);
        ThroughGate(outputRow, values, peepholes, after);
        ThroughCell(values, before);
        ThroughGate(inputRow, values, peepholes, before);
        ThroughGate(forgetRow, values, peepholes, before);
        affine.Backward(joined, blockGradients, JoinedGradients, WantedAt(step));
        if (step > 0)
            recurrence?.Backward(blocks[step - 1], blockGradients, laterGradients, ..);
        if (matrix is { } own && (step == 0 || WeightSetAt(step - 1) != WeightSetAt(step)))
            CollectPeepholeGradients(workspace.GradientsOf(own));
    }

    private float* PeepholesOf(WeightMatrix? matrix) => matrix is { } own ? workspace.WeightsOf(own) : null;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T GateAt(int row, float* values) => row < 0 ? 1f : T.Load(values + row * Output.Lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T ForgetAt(float* values, T i) =>
        variant == PeepholeVariant.CoupledGates ? 1f - i : GateAt(forgetRow, values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Shown(T cell) => variant == PeepholeVariant.NoOutputActivation ? cell : Tanh(cell);

    /// <summary>Turns a gate's sums into its values, in place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Open(int firstRow, float* values, float* peepholes, float* cell)
    {
        int lanes = Output.Lanes;
        for (int row = firstRow; firstRow >= 0 && row < firstRow + Output.Features; row++)
        {
            T peephole = peepholes == null ? 0 : peepholes[row];
            for (float* gate = values + row * lanes, end = gate + lanes; gate < end; gate += T.Count, cell += T.Count)
                Sigmoid(T.MultiplyAdd(peephole, T.Load(cell), T.Load(gate))).Store(gate);
        }
    }

    /// <summary>From h to the output gate's values and the cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ThroughOutput(float* values, float* after)
    {
        float* stateGradients = StateGradients;
        for (nint at = 0, size = Output.StepSize; at < size; at += T.Count)
        {
            T dh = T.Load(stateGradients + at),
                shown = Shown(T.Load(after + at));
            T slope = variant == PeepholeVariant.NoOutputActivation ? 1f : 1f - shown * shown;
            T.MultiplyAdd(dh * GateAt(outputRow, values + at), slope, T.Load(cellGradients + at))
                .Store(cellGradients + at);
            StoreGradient(outputRow, at, dh * shown);
        }
    }

    /// <summary>
    /// From the new cell to the old one, the input and forget gates' values, and the candidate's sums.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ThroughCell(float* values, float* before)
    {
        for (nint at = 0, size = Output.StepSize; at < size; at += T.Count)
        {
            T dc = Flush(T.Load(cellGradients + at)),
                old = T.Load(before + at);
            T i = GateAt(inputRow, values + at),
                g = GateAt(candidateRow, values + at);
            StoreGradient(inputRow, at, dc * (variant == PeepholeVariant.CoupledGates ? g - old : g));
            StoreGradient(forgetRow, at, dc * old);
            StoreGradient(
                candidateRow,
                at,
                Flush(dc * i * (variant == PeepholeVariant.NoInputActivation ? 1f : 1f - g * g))
            );
            (dc * ForgetAt(values + at, i)).Store(cellGradients + at);
        }
    }

    /// <summary>From a gate's values to its sums, in place, and on to its peepholes and the cell that it saw.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ThroughGate(int firstRow, float* values, float* peepholes, float* cell)
    {
        nint lanes = Output.Lanes;
        float* toCell = cellGradients;
        for (int row = firstRow; firstRow >= 0 && row < firstRow + Output.Features; row++)
        {
            T peephole = peepholes == null ? 0 : peepholes[row];
            for (nint at = row * lanes, end = at + lanes; at < end; at += T.Count, cell += T.Count, toCell += T.Count)
            {
                T gate = T.Load(values + at);
                T gradient = Flush((T.Load(blockGradients + at) + T.Load(laterGradients + at)) * gate * (1f - gate));
                gradient.Store(blockGradients + at);
                if (peepholes == null)
                    continue;
                T.MultiplyAdd(gradient, peephole, T.Load(toCell)).Store(toCell);
                T.MultiplyAdd(gradient, T.Load(cell), T.Load(peepholeGradients + at)).Store(peepholeGradients + at);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void StoreGradient(int row, nint at, T gradient)
    {
        if (row >= 0)
            gradient.Store(blockGradients + row * Output.Lanes + at);
    }

    private void CollectPeepholeGradients(float* gradients)
    {
        for (int row = 0; row < candidateRow; row++)
            gradients[row] += Sums.Of(peepholeGradients + row * Output.Lanes, Output.Lanes);
        Workspace.Clear(peepholeGradients, candidateRow * Output.Lanes);
    }
}
