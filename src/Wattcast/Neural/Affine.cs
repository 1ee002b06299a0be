using System.Runtime.CompilerServices;
using Wattcast.Numerics;

namespace Wattcast.Neural;

/// <summary>
/// A weight matrix's three products. Inputs are [input + a row of ones for any biases, lane], sums [output, lane].
/// </summary>
internal sealed unsafe class Affine<T>
    where T : struct, IFloats<T>
{
    private readonly Workspace workspace;
    private readonly float* weights,
        gradients,
        transposed,
        loneSums;
    private readonly MatrixProduct toSums,
        toLoneSums,
        toInputs,
        toWeights;

    /// <summary>The sums and the inputs' gradients are overwritten, unless they are to be added to.</summary>
    public Affine(Workspace workspace, WeightMatrix matrix, bool addsToSums = false, bool addsToInputs = false)
    {
        int lanes = workspace.Lanes;
        this.workspace = workspace;
        weights = workspace.WeightsOf(matrix);
        gradients = workspace.GradientsOf(matrix);
        transposed = workspace.TrainingRows(matrix.Stride);
        loneSums = workspace.Floats(matrix.Stride);
        toSums = new MatrixProduct
        {
            Rows = matrix.Outputs,
            Depth = matrix.Rows,
            Columns = lanes,
            ARowStride = 1,
            ADepthStride = matrix.Stride,
            Stride = lanes,
            Accumulate = addsToSums,
        };
        toInputs = toSums with
        {
            Rows = matrix.Inputs,
            Depth = matrix.Outputs,
            ARowStride = matrix.Stride,
            ADepthStride = 1,
            Accumulate = addsToInputs,
        };
        toWeights = new MatrixProduct
        {
            Rows = matrix.Rows,
            Depth = lanes,
            Columns = Vectors.Pad(matrix.Outputs),
            ARowStride = lanes,
            ADepthStride = 1,
            Stride = matrix.Stride,
            Accumulate = true,
        };
        toLoneSums = toWeights with { Rows = 1, Depth = matrix.Rows, ADepthStride = lanes, Accumulate = false };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Forward(float* inputs, float* sums)
    {
        if (workspace.Pass.Samples == 1)
            ForwardLone(inputs, sums);
        else
            toSums.Run<T>(weights, inputs, sums);
    }

    /// <summary>Adds to the weights' gradients, and works out those of the inputs that are wanted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Backward(float* inputs, float* sumGradients, float* inputGradients, Range wanted)
    {
        Transposer.Transpose(sumGradients, toSums.Stride, transposed, toWeights.Stride, toSums.Rows, toSums.Columns);
        toWeights.Run<T>(inputs, transposed, gradients);
        (int first, int count) = wanted.GetOffsetAndLength(toInputs.Rows);
        MatrixProduct toWanted = toInputs with { Rows = count };
        toWanted.Run<T>(weights + first * toInputs.ARowStride, sumGradients, inputGradients + first * toInputs.Stride);
    }

    // For one sample the vectors run along the outputs, and every lane gets its sums. Their order, and so their bits,
    // are the same.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ForwardLone(float* inputs, float* sums)
    {
        toLoneSums.Run<T>(inputs, weights, loneSums);
        (int lanes, bool adds) = (toSums.Columns, toSums.Accumulate);
        for (float* sum = loneSums, end = sum + toSums.Rows; sum < end; sum++, sums += lanes)
        {
            T value = adds ? *sum + *sums : *sum;
            for (int lane = 0; lane < lanes; lane += T.Count)
                value.Store(sums + lane);
        }
    }
}
