using Wattcast.Models;
using Wattcast.Models.Baselines;
using Wattcast.Models.Networks;
using Wattcast.Models.Regression;
using Wattcast.Models.Trees;
using Wattcast.Neural;
using Wattcast.Preparation.Windows;
using Wattcast.Series;

namespace Wattcast.Ensembles;

/// <summary>The members of <see cref="Auto"/>, chosen by the effort and by how much history there is.</summary>
internal sealed class AutoBlend(Effort effort) : Model
{
    private const int LeastDaysToLearn = 20;
    private const int LeastReadingsToLearn = 100;

    public override string Name => "auto";

    // These two read the raw window, not the shared features, so their errors are the least like the others'.
    private static WindowNetwork Sequence =>
        new(
            "seq2seq",
            new WindowOptions { Decodes = true },
            new NetworkSpec { Sequence = [new RecurrentSpec(Cell.Lstm, 32)] },
            new NetworkTraining
            {
                Epochs = 6,
                Limits = (200, 3000),
                MostWork = 6e10,
            }
        );

    private static WindowNetwork Perceptron =>
        new(
            "mlp",
            new WindowOptions(),
            new NetworkSpec { Dense = [new(96, Activation.Silu), new(48, Activation.Silu)] },
            new NetworkTraining
            {
                Epochs = 25,
                Limits = (400, 8000),
                MostWork = 1.5e10,
            }
        );

    /// <summary>Each with its weight before any error is known. The slowest come first, so that threads finish together.</summary>
    public static (Model Model, double Weight)[] Members(Effort effort) =>
        effort == Effort.Fast
            ?
            [
                (
                    new DenseNetworks
                    {
                        Members = 1,
                        Training = new DenseNetworks().Training with { Limits = (300, 2000) },
                    },
                    0.45
                ),
                (new Ridge(), 0.45),
                (new Profile(), 0.1),
            ]
            :
            [
                (Sequence, 0.18),
                (new Boost(), 0.12),
                (new DenseNetworks(), 0.36),
                (new Ridge(), 0.18),
                (Perceptron, 0.1),
                (new Profile(), 0.06),
            ];

    internal override bool Uses(KnownInput input) => true;

    internal override Model SettledFor(History history, TrainingTask task)
    {
        int day = history.Grid.StepsPerDay,
            readings = history.Count - history.Readings.Count(double.NaN);
        int needed = Math.Max(Math.Max(LeastReadingsToLearn, LeastDaysToLearn * day), 3 * task.Steps);
        if (readings < needed)
        {
            task.Log.Add(
                new Notice(
                    NoticeKind.Fallback,
                    "There is too little history to learn from, so auto uses the profile of recent days. "
                        + FormattableString.Invariant(
                            $"It needs {Math.Ceiling((double)needed / day)} days of readings, and has {(double)readings / day:0.#}."
                        )
                )
            );
            return new Profile();
        }
        (Model Model, double Weight)[] members = Members(effort);
        if (members.Any(member => member.Model is Boost) && !LightGbm.IsAvailable)
        {
            task.Log.Add(
                new Notice(
                    NoticeKind.Fallback,
                    $"{LightGbm.Missing}. Without it auto has no trees, which costs it little."
                )
            );
            members = Array.FindAll(members, member => member.Model is not Boost);
        }
        return new Corrected(new Blend(members));
    }

    protected internal override Predictor Train(History history, TrainingTask task) =>
        SettledFor(history, task).Train(history, task);
}
