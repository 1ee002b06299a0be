using System.Numerics.Tensors;
using Wattcast.Models.Windows;
using Wattcast.Numerics;

namespace Wattcast.Models.ExtremeLearning;

/// <summary>Least squares from hidden units to every output at once, where some targets are missing.</summary>
internal static class ReadoutProblem
{
    // Few targets are missing, so their estimates settle this soon.
    private const int Refits = 2;

    // A block of hidden values fits in the cache.
    private const int BlockRows = 512;

    /// <summary>
    /// All outputs share one set of sums, so a missing target takes the value that the last fit gave it.
    /// That converges on the fit that leaves it out.
    /// </summary>
    public static NormalEquations Sum(
        RandomLayer layer,
        WindowExamples examples,
        int[] indices,
        double penalty,
        TrainingTask task
    )
    {
        var complete = new NormalEquations(layer.Width, examples.Layout.Outputs);
        List<int> gapped = [];
        var targets = new double[complete.Outputs];
        int done = 0;
        foreach (int[] block in indices.Chunk(BlockRows))
        {
            task.Cancellation.ThrowIfCancellationRequested();
            var table = WindowTable.Of(examples, block);
            Matrix hidden = layer.Apply(table.Inputs);
            for (int row = 0; row < block.Length; row++)
            {
                TensorPrimitives.ConvertChecked<float, double>(table.Targets[row], targets);
                if (Array.Exists(targets, double.IsNaN))
                    gapped.Add(block[row]);
                else
                    complete.Add(hidden[row], targets);
            }
            done += block.Length;
            task.Progress.Report((double)done / indices.Length);
        }

        NormalEquations all = complete;
        for (int round = 0; gapped.Count > 0 && round <= Refits; round++)
        {
            Matrix? readout = round == 0 ? null : Solve(all, penalty);
            all = complete.Clone();
            foreach (int[] block in gapped.Chunk(BlockRows))
            {
                task.Cancellation.ThrowIfCancellationRequested();
                AddFilled(all, layer, WindowTable.Of(examples, block), readout);
            }
        }
        return all;
    }

    /// <summary>Weights [unit, output], for a penalty that is charged once a row.</summary>
    public static Matrix Solve(NormalEquations sums, double penalty)
    {
        var readout = new Matrix(sums.Features, sums.Outputs);
        readout.SetTransposed(
            Matrix.Of(
                sums.Outputs,
                sums.Features,
                Array.ConvertAll(sums.Solve(penalty * sums.Weight), weight => (float)weight)
            )
        );
        return readout;
    }

    private static void AddFilled(NormalEquations sums, RandomLayer layer, WindowTable table, Matrix? readout)
    {
        Matrix hidden = layer.Apply(table.Inputs);
        Matrix? fitted = readout is null ? null : hidden.Times(readout);
        var targets = new double[sums.Outputs];
        for (int row = 0; row < table.Count; row++)
        {
            TensorPrimitives.ConvertChecked<float, double>(table.Targets[row], targets);
            double nearest = Array.Find(targets, double.IsFinite);
            for (int output = 0; output < targets.Length; output++)
            {
                if (double.IsNaN(targets[output]))
                    targets[output] = fitted?[row][output] ?? nearest;
                nearest = targets[output];
            }
            sums.Add(hidden[row], targets);
        }
    }
}
