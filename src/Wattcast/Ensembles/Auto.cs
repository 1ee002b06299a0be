using Wattcast.Models;
using Wattcast.Models.Baselines;
using Wattcast.Models.Global;
using Wattcast.Models.Networks;
using Wattcast.Models.Regression;
using Wattcast.Models.Trees;
using Wattcast.Neural;
using Wattcast.Preparation.Windows;
using Wattcast.Series;
using static System.FormattableString;

namespace Wattcast.Ensembles;

/// <summary>
/// The default model: a blend of unlike models, weighted by their recent errors, with calibrated quantiles.
/// </summary>
public sealed class Auto : Model
{
    /// <summary>With more series than this, a blend for each takes too long, and one model is pooled.</summary>
    internal const int MostSeries = 50;

    // With less than any of these, the learned members have too few examples, and the profile stands in.
    private const int LeastDays = 20;
    private const int LeastReadings = 100;
    private const int LeastHorizons = 3;

    /// <inheritdoc/>
    public override string Name => Effort == Effort.Fast ? "auto:effort=fast" : "auto";

    /// <summary>How hard it works.</summary>
    public Effort Effort { get; init; }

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

    private static DenseNetworks QuickDense =>
        new() { Members = 1, Training = new DenseNetworks().Training with { Limits = (300, 2000) } };

    // The slowest come first, so that threads finish together.
    internal static Member[] NormalMembers =>
        [
            new(Sequence, Weight: 0.18),
            new(new Boost(), Weight: 0.12),
            new(new DenseNetworks(), Weight: 0.36),
            new(new Ridge(), Weight: 0.18),
            new(Perceptron, Weight: 0.1),
            new(new Profile(), Weight: 0.06),
        ];

    private static Member[] FastMembers =>
        [new(QuickDense, Weight: 0.45), new(new Ridge(), Weight: 0.45), new(new Profile(), Weight: 0.1)];

    internal override bool Uses(KnownInput input) => true;

    internal override Model? PooledFor(int seriesCount) => seriesCount > MostSeries ? new GlobalModel() : null;

    internal override Model SettledFor(History history, TrainingTask task)
    {
        int day = history.Grid.StepsPerDay;
        int readings = history.Count - history.Readings.Count(double.NaN);
        int needed = Math.Max(Math.Max(LeastReadings, LeastDays * day), LeastHorizons * task.Steps);
        if (readings < needed)
        {
            task.Log.Add(TooShort(Math.Ceiling((double)needed / day), (double)readings / day));
            return new Profile();
        }
        if (Effort == Effort.Fast)
            return new Blend(FastMembers);
        if (LightGbm.IsAvailable)
            return new Blend(NormalMembers);
        string message = $"{LightGbm.Missing}. Without it auto has no trees, which costs it little.";
        task.Log.Add(new Notice(NoticeKind.Fallback, "trees_unavailable", message));
        return new Blend(Array.FindAll(NormalMembers, member => member.Model is not Boost));
    }

    // A library user fits this class directly, and gets what the catalogue would have added.
    internal override FittedModel Fit(
        History history,
        Horizon horizon,
        FitOptions options,
        CancellationToken cancellation
    ) => new Operational(Name, this, quantiles: true).Fit(history, horizon, options, cancellation);

    /// <inheritdoc/>
    protected internal override Predictor Train(History history, TrainingTask task) =>
        SettledFor(history, task).Train(history, task);

    private static Notice TooShort(double neededDays, double days) =>
        new(
            NoticeKind.Fallback,
            "history_too_short",
            "There is too little history to learn from, so auto uses the profile of recent days. "
                + Invariant($"It needs {neededDays} days of readings, and has {days:0.#}."),
            [("needed_days", neededDays), ("days", Math.Round(days, 1))]
        );
}
