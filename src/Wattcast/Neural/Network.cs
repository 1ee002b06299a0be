using System.Numerics.Tensors;
using Wattcast.Numerics;

namespace Wattcast.Neural;

/// <summary>
/// One thread's layers over shared weights. It takes any number of samples, as many at a time as it has lanes.
/// </summary>
internal abstract class Network
{
    public static Network Create(Workspace workspace, VectorWidth width) =>
        width switch
        {
            VectorWidth.Bits512 => new Network<Floats512>(workspace),
            VectorWidth.Bits256 => new Network<Floats256>(workspace),
            _ => new Network<Floats128>(workspace),
        };

    /// <summary>inputs: [row, input]. outputs: [row, output].</summary>
    public abstract void Predict(ReadOnlySpan<float> inputs, Span<float> outputs);

    /// <summary>
    /// Sums the loss of a part of a batch. Given a seed for dropout, it also adds that sum's gradient to the
    /// workspace's.
    /// </summary>
    public abstract LossSum Measure(Examples examples, int[] batch, Range part, Loss loss, int? dropoutSeed);

    /// <summary>
    /// Adds the gradient of the L2 penalty, times a count of targets, and returns the penalty times the same.
    /// </summary>
    public abstract double Penalise(Parameters gradients, long targets);
}

internal sealed unsafe class Network<T> : Network
    where T : struct, IFloats<T>
{
    private readonly Workspace workspace;
    private readonly LayerStack<T> layers;
    private readonly Signal input,
        output;

    // Samples are read as [lane, feature], then transposed.
    private readonly float* inputRows,
        targetRows,
        targets;

    public Network(Workspace workspace)
    {
        this.workspace = workspace;
        layers = new LayerStack<T>(workspace);
        (input, output) = (layers.Input, layers.Output);
        inputRows = workspace.Rows(input.Features);
        targetRows = workspace.TrainingRows(output.Features);
        targets = workspace.TrainingRows(output.Features);
    }

    public override void Predict(ReadOnlySpan<float> inputs, Span<float> outputs)
    {
        int rows = inputs.Length / input.Features;
        if (inputs.Length % input.Features != 0 || outputs.Length != (long)rows * output.Features)
            throw new ArgumentException(
                $"A row has {input.Features} inputs and {output.Features} outputs.",
                nameof(inputs)
            );
        fixed (
            float* from = inputs,
                to = outputs
        )
        {
            for (int row = 0; row < rows; row += input.Lanes)
            {
                int count = Math.Min(input.Lanes, rows - row);
                Forward(from + row * input.Features, new Pass(count));
                Transposer.Transpose(
                    output.Values,
                    output.Lanes,
                    to + row * output.Features,
                    output.Features,
                    output.Features,
                    count
                );
            }
        }
        GC.KeepAlive(workspace);
    }

    public override LossSum Measure(Examples examples, int[] batch, Range part, Loss loss, int? dropoutSeed)
    {
        LossSum sum = default;
        for (int first = part.Start.Value; first < part.End.Value; first += input.Lanes)
        {
            int count = Math.Min(input.Lanes, part.End.Value - first);
            for (int lane = 0; lane < count; lane++)
            {
                examples.Read(
                    batch[first + lane],
                    new Span<float>(inputRows + lane * input.Features, input.Features),
                    new Span<float>(targetRows + lane * output.Features, output.Features)
                );
            }
            Forward(inputRows, new Pass(count, first, dropoutSeed));
            ToLanes(targetRows, count, targets, output.Features, spare: float.NaN);
            sum += loss.Measure<T>(output, targets);
            if (dropoutSeed is not null)
                layers.Backward();
        }
        GC.KeepAlive(workspace);
        return sum;
    }

    public override double Penalise(Parameters gradients, long targets)
    {
        Parameters weights = workspace.Weights;
        double penalty = 0;
        for (int i = 0; i < weights.Layout.Matrices.Count; i++)
        {
            if (weights.Layout.Matrices[i] is not { L2: > 0 } matrix)
                continue;
            int count = matrix.L2Inputs * matrix.Stride;
            penalty += matrix.L2 * targets * Sums.OfSquares<T>(workspace.WeightsOf(matrix), count);
            Span<float> sums = gradients.Span.Slice(matrix.Offset, count);
            TensorPrimitives.MultiplyAdd(
                weights.Span.Slice(matrix.Offset, count),
                (float)(2 * matrix.L2 * targets),
                sums,
                sums
            );
        }
        return penalty;
    }

    private void Forward(float* rows, Pass pass)
    {
        workspace.Pass = pass;
        ToLanes(rows, pass.Samples, input.Values, input.Features, spare: 0);
        layers.Forward();
    }

    private void ToLanes(float* rows, int count, float* destination, int features, float spare)
    {
        if (count < input.Lanes)
            new Span<float>(destination, features * input.Lanes).Fill(spare);
        Transposer.Transpose(rows, features, destination, input.Lanes, count, features);
    }
}
