using Wattcast.Models.Windows;
using Wattcast.Neural;
using Wattcast.Numerics;
using Wattcast.Preparation.Windows;
using Wattcast.Series;

namespace Wattcast.Models.ExtremeLearning;

/// <summary>
/// An extreme learning machine: a random sigmoid layer, read out by least squares. Null leaves a choice to the data.
/// </summary>
/// <param name="windows">How its input is prepared.</param>
/// <param name="units">Hidden units.</param>
/// <param name="scale">The size of the random weights.</param>
/// <param name="penalty">The ridge penalty, for each window.</param>
internal sealed class Elm(WindowOptions windows, int? units, double? scale = null, double? penalty = null) : Model
{
    public const int MostUnits = 2048;

    // A unit for each few windows: enough to fit a daily shape, and few enough to solve in a second.
    private const int WindowsPerUnit = 5;
    private const int LeastChosenUnits = 64;
    private const int MostChosenUnits = 400;

    // Trials only rank the settings, so a sample will do.
    private const int MostTrialWindows = 4000;
    private const int MostValidationWindows = 1000;
    private const double TrialShareOfWork = 0.5;

    // The middle of each grid, for when there is nothing to validate on.
    private const double UsualScale = 1;
    private const double UsualPenalty = 1e-4;

    private static readonly double[] Scales = [0.5, 1, 2, 4];
    private static readonly double[] Penalties = [1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-8];

    public override string Name => "elm";

    internal override bool Uses(KnownInput input) => true;

    protected internal override Predictor Train(History history, TrainingTask task)
    {
        var examples = WindowExamples.From(windows, history, task);
        int width = units ?? Math.Clamp(examples.Count / WindowsPerUnit, LeastChosenUnits, MostChosenUnits);
        RandomLayer Draw(double size) => RandomLayer.Draw(examples.Layout.InputSize, width, size, task.Seed);

        (double chosenScale, double chosenPenalty) = Choose(examples, Draw, task.Part(TrialShareOfWork));
        RandomLayer layer = Draw(chosenScale);
        NormalEquations sums = ReadoutProblem.Sum(
            layer,
            examples,
            [.. Enumerable.Range(0, examples.Count)],
            chosenPenalty,
            task.Part(1 - TrialShareOfWork)
        );
        return new MatrixPredictor(
            "elm",
            examples.Layout,
            new ElmMap(layer, ReadoutProblem.Solve(sums, chosenPenalty))
        );
    }

    private (double Scale, double Penalty) Choose(
        WindowExamples examples,
        Func<double, RandomLayer> draw,
        TrainingTask task
    )
    {
        (WindowExamples training, WindowExamples? validation) = examples.SplitByTime();
        if (validation is null || (scale is not null && penalty is not null))
        {
            task.Progress.Report(1);
            return (scale ?? UsualScale, penalty ?? UsualPenalty);
        }

        double[] scales = scale is null ? Scales : [scale.Value];
        double[] penalties = penalty is null ? Penalties : [penalty.Value];
        int[] trial = Sampler.Spread(training.Count, MostTrialWindows, new SeededRandom(task.Seed));
        var held = WindowTable.Sample(validation, MostValidationWindows, task.Seed);
        return task.InParallel(scales.Length, (index, part) =>
            {
                RandomLayer layer = draw(scales[index]);
                NormalEquations sums = ReadoutProblem.Sum(layer, training, trial, penalty ?? UsualPenalty, part);
                Matrix hidden = layer.Apply(held.Inputs);
                return penalties
                    .Select(tried =>
                        (
                            Choice: (scales[index], tried),
                            Error: held.SquaredError(hidden.Times(ReadoutProblem.Solve(sums, tried)))
                        )
                    )
                    .MinBy(result => result.Error);
            })
            .MinBy(result => result.Error)
            .Choice;
    }
}
