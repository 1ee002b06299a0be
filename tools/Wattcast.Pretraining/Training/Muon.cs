using System.Numerics.Tensors;
using Wattcast.Neural;
using Wattcast.Numerics;

namespace Wattcast.Pretraining.Training;

/// <summary>
/// The Muon optimiser (Jordan and others, 2024). Each matrix, biases included, moves against its mean gradient with
/// the singular values brought to about one, so that rare directions are learned as fast as common ones.
/// </summary>
internal sealed class Muon(Parameters weights, Parameters momentum, double weightDecay, int threads)
{
    private const float MomentumKept = 0.95f;

    // A batch whose gradient is longer than this for each sample is cut back to it.
    private const float ClipNorm = 2;

    // The root mean square of a move, in learning rates. Adam's is about the same, so its rates carry over.
    private const float MoveSize = 0.2f;

    // The published Newton-Schulz iteration: x becomes a x + b x³ + c x⁵ in each singular value.
    private const int Iterations = 5;
    private const float A = 3.4445f;
    private const float B = -4.7750f;
    private const float C = 2.0315f;

    /// <summary>
    /// Moves the weights against gradients summed over some samples. False, with no move, if one is not finite.
    /// </summary>
    public bool TryUpdate(Parameters gradients, long samples, double rate)
    {
        float norm = TensorPrimitives.Norm(gradients.Span) / samples;
        if (!float.IsFinite(norm))
            return false;
        TensorPrimitives.Multiply(gradients.Span, Math.Min(1, ClipNorm / norm) / samples, gradients.Span);
        TensorPrimitives.MultiplyAdd(momentum.Span, MomentumKept, gradients.Span, momentum.Span);
        // Nesterov's look ahead.
        TensorPrimitives.MultiplyAdd(momentum.Span, MomentumKept, gradients.Span, gradients.Span);
        var options = new ParallelOptions { MaxDegreeOfParallelism = threads };
        Parallel.ForEach(weights.Layout.Matrices, options, matrix => Move(matrix, gradients, (float)rate));
        return true;
    }

    /// <summary>Nearly the orthogonal factor of a matrix. It takes less work the fewer the rows.</summary>
    public static Matrix Orthogonalise(Matrix x)
    {
        TensorPrimitives.Divide(x.Padded, TensorPrimitives.Norm(x.Padded) + 1e-12f, x.Padded);
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            Matrix gram = x.Times(Transposed(x));
            Matrix factor = gram.Times(gram);
            TensorPrimitives.Multiply(factor.Padded, C, factor.Padded);
            TensorPrimitives.MultiplyAdd(gram.Padded, B, factor.Padded, factor.Padded);
            for (int row = 0; row < factor.Rows; row++)
                factor[row][row] += A;
            x = factor.Times(x);
        }
        return x;
    }

    private static Matrix Transposed(Matrix matrix)
    {
        var transposed = new Matrix(matrix.Columns, matrix.Rows);
        transposed.SetTransposed(matrix);
        return transposed;
    }

    private void Move(WeightMatrix matrix, Parameters directions, float rate)
    {
        var move = new Matrix(matrix.Rows, matrix.Outputs);
        for (int row = 0; row < matrix.Rows; row++)
            directions.Span.Slice(matrix.Offset + row * matrix.Stride, matrix.Outputs).CopyTo(move[row]);
        move = move.Rows <= move.Columns ? Orthogonalise(move) : Transposed(Orthogonalise(Transposed(move)));
        float step = -rate * MoveSize * MathF.Sqrt(Math.Max(move.Rows, move.Columns));
        for (int row = 0; row < matrix.Rows; row++)
        {
            Span<float> own = weights.Span.Slice(matrix.Offset + row * matrix.Stride, matrix.Outputs);
            if (row < matrix.Inputs)
                TensorPrimitives.Multiply(own, 1 - rate * (float)weightDecay, own);
            TensorPrimitives.MultiplyAdd(move[row], step, own, own);
        }
    }
}
