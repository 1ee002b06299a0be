using System.Runtime.CompilerServices;
using Wattcast.Numerics;

namespace Wattcast.Neural;

/// <summary>
/// The walk through time that all cells share. It joins each step's input x and the state h before it as [x, h, 1].
/// </summary>
internal abstract unsafe class RecurrentLayer<T> : Layer
    where T : struct, IFloats<T>
{
    private readonly Signal input;
    private readonly int encoderSteps;

    // [x + h + 1, lane] for each step, and for one more to hold the last state.
    private readonly Tape joined;

    protected RecurrentLayer(Workspace workspace, Signal input, int units, int outputSteps)
    {
        this.input = input;
        encoderSteps = input.Steps - ParameterLayout.Of(workspace.Weights).Spec.DecoderSteps;
        int rows = input.Features + units;
        joined = workspace.NewTape(input.Steps + 1, rows + 1);
        for (int step = 0; step < input.Steps; step++)
            new Span<float>(joined[step] + rows * input.Lanes, input.Lanes).Fill(1);
        JoinedGradients = workspace.TrainingRows(rows);
        Output = workspace.NewSignal(outputSteps, units);
    }

    protected int Steps => input.Steps;

    /// <summary>[x + h, lane], for the step at hand only.</summary>
    protected float* JoinedGradients { get; }

    protected float* StateGradients => JoinedGradients + input.StepSize;

    private int FirstOutputStep => input.Steps - Output.Steps;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public sealed override void Forward()
    {
        Workspace.Clear(StateBefore(0), Output.StepSize);
        for (int step = 0; step < Steps; step++)
        {
            Workspace.Copy(input.Values + step * input.StepSize, joined[step], input.StepSize);
            StepForward(step, joined[step], StateBefore(step + 1));
            if (step >= FirstOutputStep)
                Workspace.Copy(
                    StateBefore(step + 1),
                    Output.Values + (step - FirstOutputStep) * Output.StepSize,
                    Output.StepSize
                );
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public sealed override void Backward()
    {
        int size = Output.StepSize;
        float* stateGradients = StateGradients;
        Workspace.Clear(stateGradients, size);
        for (int step = Steps - 1; step >= 0; step--)
        {
            if (step >= FirstOutputStep)
            {
                float* fromAbove = Output.Gradients + (step - FirstOutputStep) * size;
                for (int at = 0; at < size; at += T.Count)
                    (T.Load(stateGradients + at) + T.Load(fromAbove + at)).Store(stateGradients + at);
            }
            StepBackward(step, joined[step]);
            if (input.Gradients != null)
                Workspace.Copy(JoinedGradients, input.Gradients + step * input.StepSize, input.StepSize);
        }
    }

    /// <summary>Makes the encoder's set of weights, and then the decoder's if there is one.</summary>
    protected TSet[] ForEachSet<TSet>(Func<TSet> make) => encoderSteps == Steps ? [make()] : [make(), make()];

    protected int WeightSetAt(int step) => step < encoderSteps ? 0 : 1;

    /// <summary>The rows of x whose gradients matter: none in a first layer.</summary>
    protected Range WantedInputs => input.Gradients == null ? ..0 : ..;

    /// <summary>The rows of [x, h] whose gradients matter. The state before the first step is fixed.</summary>
    protected Range WantedAt(int step) =>
        (input.Gradients == null ? input.Features : 0)..(step == 0 ? input.Features : ^0);

    protected float* StateBefore(int step) => joined[step] + input.StepSize;

    /// <summary>Writes the new state.</summary>
    protected abstract void StepForward(int step, float* joined, float* state);

    /// <summary>
    /// Reads the new state's gradients from <see cref="StateGradients"/>, and overwrites <see cref="JoinedGradients"/>.
    /// </summary>
    protected abstract void StepBackward(int step, float* joined);
}
