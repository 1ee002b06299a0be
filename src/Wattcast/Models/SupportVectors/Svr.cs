using Wattcast.Models.Windows;
using Wattcast.Preparation.Windows;
using Wattcast.Series;
using static System.FormattableString;

namespace Wattcast.Models.SupportVectors;

/// <summary>
/// Epsilon support vector regression with an RBF kernel, one for each output. Null leaves a choice to the data.
/// </summary>
internal sealed class Svr(WindowOptions windows) : Model
{
    public const int MostSamples = 200_000;

    // The work grows with the outputs and the square of the samples. These keep it to seconds.
    private const int MostChosenSamples = 10_000;
    private const double SamplesForOneOutput = 28_000;

    private const double SearchShareOfWork = 0.3;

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
        int samples = Samples
            ?? (int)Math.Min(MostChosenSamples, SamplesForOneOutput / Math.Sqrt(examples.Layout.Outputs));
        var table = WindowTable.Sample(examples, samples, task.Seed);
        if (table.Count < examples.Count)
        {
            task.Log.Add(
                new Notice(
                    NoticeKind.Training,
                    "subsampled",
                    Invariant($"svr trained on a subsample of {table.Count:N0} windows, spread over the history. ")
                        + "For more, at more time, give svr:samples=N.",
                    [("windows", table.Count)]
                )
            );
        }

        SvrSettings settings = Choose(examples, table, task.Part(SearchShareOfWork));
        var kernel = new RbfKernel(table.Inputs, settings.Gamma);
        SvrSolution[] solutions = settings.Solve(
            new KernelCache(kernel),
            table.Targets,
            task.Part(1 - SearchShareOfWork)
        );
        if (!Array.TrueForAll(solutions, solution => solution.Converged))
            task.Log.Add(
                new Notice(
                    NoticeKind.Training,
                    "not_converged",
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
        (WindowExamples training, WindowExamples? validation) = examples.SplitByTime();
        if (axes.Count > 0 && validation is not null)
            settings = new SvrSearch(training, validation, table.Count, task).Improve(settings, axes);
        task.Progress.Report(1);
        return settings;
    }
}
