using Wattcast.Models.Windows;
using Wattcast.Numerics;

namespace Wattcast.Models.SupportVectors;

/// <summary>
/// Improves one setting at a time by its error on later windows. To be cheap it trains on few windows and a few
/// outputs.
/// </summary>
internal sealed class SvrSearch(WindowExamples training, WindowExamples validation, int samples, TrainingTask task)
{
    // Trials only rank the settings, so samples will do.
    private const int MostTrialWindows = 1500;
    private const int MostValidationWindows = 600;
    private const int MostOutputs = 4;

    // A setting moves by a factor, at most 27 times from its rule of thumb, and only for a gain that is not noise.
    private const double Stride = 3;
    private const int MostMoves = 3;
    private const double LeastGain = 0.01;

    private readonly WindowTable trial = FewOutputs(
        WindowTable.Sample(training, Math.Min(samples, MostTrialWindows), task.Seed)
    );
    private readonly WindowTable held = FewOutputs(WindowTable.Sample(validation, MostValidationWindows, task.Seed));
    private KernelCache? cache;

    /// <param name="start">Where to begin.</param>
    /// <param name="axes">Each multiplies one setting by a factor.</param>
    public SvrSettings Improve(SvrSettings start, IReadOnlyList<Func<SvrSettings, double, SvrSettings>> axes)
    {
        SvrSettings best = start;
        double least = Error(start);
        // Gives how many moves helped.
        int Walk(Func<SvrSettings, double, SvrSettings> move, double factor)
        {
            int moves = 0;
            for (; moves < MostMoves; moves++)
            {
                SvrSettings next = move(best, factor);
                double error = Error(next);
                if (!(error < least * (1 - LeastGain)))
                    break;
                best = next;
                least = error;
            }
            return moves;
        }

        for (int axis = 0; axis < axes.Count; axis++)
        {
            if (Walk(axes[axis], Stride) == 0)
                Walk(axes[axis], 1 / Stride);
            task.Progress.Report((axis + 1.0) / axes.Count);
        }
        return best;
    }

    private static WindowTable FewOutputs(WindowTable table)
    {
        int outputs = table.Targets.Columns;
        var targets = new Matrix(table.Count, Math.Min(outputs, MostOutputs));
        for (int row = 0; row < table.Count; row++)
        {
            for (int kept = 0; kept < targets.Columns; kept++)
                targets[row][kept] = table.Targets[row][(2 * kept + 1) * outputs / (2 * targets.Columns)];
        }
        return table with { Targets = targets };
    }

    private double Error(SvrSettings settings)
    {
        if (cache?.Kernel.Gamma != settings.Gamma)
            cache = new KernelCache(new RbfKernel(trial.Inputs, settings.Gamma));
        return held.SquaredError(
            SvrMap.Of(cache.Kernel, settings.Solve(cache, trial.Targets, task.Part(0))).Apply(held.Inputs)
        );
    }
}
