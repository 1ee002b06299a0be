using Wattcast.Models;
using Wattcast.Models.Networks;
using Wattcast.Models.Pretrained;
using Wattcast.Models.Regression;
using Wattcast.Models.Structural;
using Wattcast.Models.Trees;
using Wattcast.Neural;
using Wattcast.Preparation.Windows;
using Wattcast.Series;

namespace Wattcast.Ensembles;

/// <summary>
/// What <see cref="Auto"/> blends. The members that learn from the site join with no weight, and gain it smoothly as
/// the history grows, so no length of history is a cliff.
/// </summary>
internal static class AutoMembers
{
    // With four months, nothing learned from the site improves on the pretrained network. Two years show each season
    // twice.
    private const double FirstDays = 180;
    private const double FullDays = 730;

    // A member must see the horizon several times over to learn it.
    private const int LeastHorizons = 3;

    // The regression on calendar and weather takes this share, and the others divide the rest.
    private const double StructuralWeight = 0.21;
    private const double StructuralWeightWithWeather = 0.35;

    // Updates of tuning with the full history.
    private const int NormalUpdates = 260;
    private const int BestUpdates = 1000;
    private const int FleetUpdates = 600;

    // Four times the usual rate already learns the days by heart, so longer tuning takes smaller steps.
    private const double BestRate = 0.4 * FineTuning.UsualRate;

    // It reads the raw window, not the shared features, so its errors are the least like the others'.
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

    private static WindowNetwork Sequence =>
        new(
            "seq2seq",
            new WindowOptions { Decodes = true },
            new NetworkSpec { Sequence = [new RecurrentSpec(Cell.Lstm, 32)] },
            new NetworkTraining
            {
                Epochs = 18,
                Limits = (200, 9000),
                MostWork = 1.8e11,
            }
        );

    /// <summary>The pretrained network comes first, so its quantiles give the bands their shape.</summary>
    public static Member[] For(Effort effort, History history, TrainingTask task)
    {
        int readings = history.Count - history.Readings.Count(double.NaN);
        double days = (double)readings / history.Grid.StepsPerDay;
        double support = Math.Min(1, (days - FirstDays) / (FullDays - FirstDays));
        if (effort == Effort.Fast || support <= 0 || readings < LeastHorizons * task.Steps)
            return [new(new PretrainedModel(), Weight: 1)];

        Member[] own = effort == Effort.Best ? Best(support, task) : Normal(support);
        bool hasWeather = history.DenseInputs.Any(input => input.IsWeather);
        double structural = hasWeather ? StructuralWeightWithWeather : StructuralWeight;
        own = [.. own.Select(member => member with { Weight = (1 - structural) * member.Weight })];
        own = [.. own, new(new StructuralModel(), structural)];
        return
        [
            new(new PretrainedModel(), Weight: 1 - support * own.Sum(member => member.Weight)),
            .. own.Select(member => member with { Weight = support * member.Weight }),
        ];
    }

    /// <summary>The one model of a large fleet.</summary>
    public static Model ForFleet(Effort effort) =>
        effort == Effort.Best ? new PretrainedModel { Tuning = new FineTuning(FleetUpdates) } : new PretrainedModel();

    // The slowest come first, so that threads finish together.
    private static Member[] Normal(double support) =>
        [
            new(Tuned(support * NormalUpdates, FineTuning.UsualRate, stream: 0), Weight: 0.3),
            new(new DenseNetworks { Members = 2 }, Weight: 0.22),
            new(Perceptron, Weight: 0.08),
            new(new Ridge(), Weight: 0.17),
        ];

    private static Member[] Best(double support, TrainingTask task)
    {
        List<Member> members =
        [
            new(Sequence, Weight: 0.08),
            new(Tuned(support * BestUpdates, BestRate, stream: 0), Weight: 0.17),
            new(Tuned(support * BestUpdates, BestRate, stream: 1), Weight: 0.17),
            new(new DenseNetworks { Members = 8 }, Weight: 0.2),
            new(Perceptron, Weight: 0.06),
            new(new Ridge(), Weight: 0.12),
        ];
        string noTrees = $"{LightGbm.Missing}. Without it auto has no trees, which costs it little.";
        if (LightGbm.IsAvailable)
            members.Add(new(new Boost(), Weight: 0.05));
        else
            task.Log.Add(new Notice(NoticeKind.Fallback, "trees_unavailable", noTrees));
        return [.. members];
    }

    private static PretrainedModel Tuned(double updates, double rate, int stream) =>
        new() { Tuning = new FineTuning((int)updates, rate) { Stream = stream } };
}
