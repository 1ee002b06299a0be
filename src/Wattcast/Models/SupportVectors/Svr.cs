using Wattcast.Models.Windows;
using Wattcast.Preparation.Windows;
using Wattcast.Series;
using static System.FormattableString;

namespace Wattcast.Models.SupportVectors;

/// <summary>Epsilon support vector regression with an RBF kernel, one for each output. Null leaves a choice to the data.</summary>
internal sealed class Svr(WindowOptions windows) : Model
{
    public const int MostSamples = 200_000;

    public override string Name => "svr";

    public double? C { get; init; }

    public double? Gamma { get; init; }

    public double? Epsilon { get; init; }

    /// <summary>The most windows to train on.</summary>
    public int? Samples { get; init; }

    internal override bool Uses(KnownInput input) => true;

    protected internal override Predictor Train(History history, TrainingTask task)
    {
        var examples = WindowExamples.From(windows, history, task);
        // The work grows with the outputs and the square of the samples.
        int samples = Samples ?? (int)Math.Min(10_000, 28_000 / Math.Sqrt(examples.Layout.Outputs));
        var table = WindowTable.Sample(examples, samples, task.Seed);
        if (table.Count < examples.Count)
        {
            task.Log.Add(
                new Notice(
                    NoticeKind.Training,
                    Invariant(
                        $"svr trained on a subsample of {table.Count:N0} windows, spread over the history. For more, at more time, give svr:samples=N."
                    )
                )
            );
        }

        SvrSettings settings = Choose(examples, table, task.Part(0.3));
        var kernel = new RbfKernel(table.Inputs, settings.Gamma);
        SvrSolution[] solutions = settings.Solve(new KernelCache(kernel), table.Targets, task.Part(0.7));
        if (!Array.TrueForAll(solutions, solution => solution.Converged))
            task.Log.Add(
                new Notice(
                    NoticeKind.Training,
                    "svr reached its limit of steps before it converged. Give it a smaller c or a larger epsilon."
                )
            );
        return new MatrixPredictor("svr", examples.Layout, SvrMap.Of(kernel, solutions));
    }

    private SvrSettings Choose(WindowExamples examples, WindowTable table, TrainingTask task)
    {
        var usual = SvrSettings.Usual(table);
        var settings = new SvrSettings(C ?? usual.C, Gamma ?? usual.Gamma, Epsilon ?? usual.Epsilon);
        List<Func<SvrSettings, double, SvrSettings>> axes = [];
        if (Epsilon is null)
            axes.Add((now, factor) => now with { Epsilon = now.Epsilon / factor });
        if (C is null)
            axes.Add((now, factor) => now with { C = now.C * factor });
        if (Gamma is null)
            axes.Add((now, factor) => now with { Gamma = now.Gamma / factor });
        if (axes.Count > 0 && examples.SplitByTime() is (var training, { } validation))
            settings = new SvrSearch(training, validation, table.Count, task).Improve(settings, axes);
        task.Progress.Report(1);
        return settings;
    }
}
