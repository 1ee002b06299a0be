using System.Runtime.CompilerServices;
using Wattcast.Numerics;

namespace Wattcast.Neural;

internal sealed unsafe class MaxPoolLayer<T> : Layer
    where T : struct, IFloats<T>
{
    private readonly Signal input;
    private readonly int span;

    // For each output, the place in its run of the first largest input. Null where no gradient is wanted.
    private readonly float* winners;

    public MaxPoolLayer(Workspace workspace, Signal input, int span)
    {
        (this.input, this.span) = (input, span);
        Output = workspace.NewSignal(input.Steps / span, input.Features, hasGradients: input.Gradients != null);
        winners = input.Gradients == null ? null : workspace.Rows((long)Output.Steps * Output.Features);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Forward()
    {
        (nint size, int places) = (input.StepSize, span);
        float* from = input.Values,
            to = Output.Values,
            won = winners;
        for (nint at = 0, end = Output.Size; at < end; from += (places - 1) * size)
        {
            for (nint stepEnd = at + size; at < stepEnd; at += T.Count, from += T.Count)
            {
                T largest = T.Load(from),
                    winner = default,
                    place = default;
                for (int i = 1; i < places; i++)
                {
                    T value = T.Load(from + i * size);
                    place += 1f;
                    winner = T.IfLess(largest, value, place, winner);

                    // Adding 0 times the value passes on a NaN, which the comparison would hide.
                    largest = T.MultiplyAdd(value, default, T.IfLess(largest, value, value, largest));
                }
                largest.Store(to + at);
                if (won != null)
                    winner.Store(won + at);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Backward()
    {
        if (winners == null)
            return;
        (nint size, int places) = (input.StepSize, span);
        float* from = Output.Gradients,
            to = input.Gradients,
            won = winners;
        for (int step = 0; step < Output.Steps; step++, from += size, won += size)
        {
            for (int i = 0; i < places; i++, to += size)
            {
                T place = i;
                for (nint at = 0; at < size; at += T.Count)
                    T.IfLess(T.Abs(T.Load(won + at) - place), 0.5f, T.Load(from + at), default).Store(to + at);
            }
        }
        Workspace.Clear(to, input.Steps % places * input.StepSize);
    }
}
