using System.Runtime.CompilerServices;
using Wattcast.Numerics;

namespace Wattcast.Neural;

/// <summary>
/// Applies one matrix at every position. The steps under the kernel are one run of rows in the input, so nothing is
/// copied.
/// With a kernel of one step, it is a dense layer that all steps share.
/// </summary>
internal sealed unsafe class ConvolutionLayer<T> : Layer
    where T : struct, IFloats<T>
{
    private readonly Signal input;
    private readonly WeightMatrix matrix;
    private readonly float* weights,
        gradients;
    private readonly MatrixProduct toSums,
        toInputs;
    private readonly LaneProduct toWeights,
        toBiases;

    public ConvolutionLayer(Workspace workspace, Signal input, WeightMatrix matrix)
    {
        (this.input, this.matrix) = (input, matrix);
        weights = workspace.WeightsOf(matrix);
        gradients = workspace.GradientsOf(matrix);
        Output = workspace.NewSignal(input.Steps - matrix.Inputs / input.Features + 1, matrix.Outputs);
        toSums = new MatrixProduct
        {
            Rows = matrix.Outputs,
            Depth = matrix.Inputs,
            Columns = input.Lanes,
            ARowStride = 1,
            ADepthStride = matrix.Stride,
            Stride = input.Lanes,
            Accumulate = true,
        };
        toInputs = toSums with
        {
            Rows = matrix.Inputs,
            Depth = matrix.Outputs,
            ARowStride = matrix.Stride,
            ADepthStride = 1,
        };
        toWeights = new LaneProduct
        {
            Rows = matrix.Inputs,
            Columns = matrix.Outputs,
            Steps = Output.Steps,
            Lanes = input.Lanes,
            AStepStride = input.StepSize,
            Stride = matrix.Stride,
        };
        toBiases = toWeights with { Rows = 1, AStepStride = 0 };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Forward()
    {
        (int lanes, int filters) = (input.Lanes, matrix.Outputs);
        float* biases = weights + matrix.Inputs * matrix.Stride;
        for (int step = 0; step < Output.Steps; step++)
        {
            float* sums = Output.Values + step * Output.StepSize;
            for (int filter = 0; filter < filters; filter++)
            {
                T bias = biases[filter];
                for (float* at = sums + filter * lanes, end = at + lanes; at < end; at += T.Count)
                    bias.Store(at);
            }
            toSums.Run<T>(weights, input.Values + step * input.StepSize, sums);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Backward()
    {
        float* ones = Output.Values + Output.Size;
        toWeights.AddTo<T>(gradients, input.Values, Output.Gradients);
        toBiases.AddTo<T>(gradients + matrix.Inputs * matrix.Stride, ones, Output.Gradients);
        if (input.Gradients == null)
            return;
        Workspace.Clear(input.Gradients, input.Size);
        for (int step = 0; step < Output.Steps; step++)
            toInputs.Run<T>(
                weights,
                Output.Gradients + step * Output.StepSize,
                input.Gradients + step * input.StepSize
            );
    }
}
