using Wattcast.Ensembles;
using Wattcast.Ensembles.Adaptation;
using Wattcast.Models;
using Wattcast.Models.Baselines;
using Wattcast.Series;
using static System.FormattableString;

namespace Wattcast.Fleets;

/// <summary>Many histories, each made when it is asked for, so that they need not all be in memory.</summary>
/// <param name="Count">How many there are.</param>
/// <param name="At">Gives one; null if that series cannot be used.</param>
internal sealed record Fleet(int Count, Func<int, History?> At)
{
    /// <summary>With more series than this, auto gives way to global.</summary>
    public const int MostForAuto = Auto.MostSeries;

    /// <summary>A shorter series is not learned from.</summary>
    public const int LeastDays = 10;

    private const int MostSampled = 400,
        LeastSampled = 24,
        MostSampledReadings = 1_500_000,
        LeastReadings = 40;

    /// <summary>Whether <see cref="Prepare"/> would train across a fleet of this size.</summary>
    public static bool Shares(Model model, int count) => model is Operational && model.PooledFor(count) is not null;

    /// <summary>The model to fit to each series: the one given, or one that has been trained across the fleet and needs no more training.</summary>
    /// <exception cref="WattcastException">The model is global, and no series is long enough to train it.</exception>
    public Model Prepare(Model model, Horizon horizon, FitOptions options, CancellationToken cancellation)
    {
        if (!Shares(model, Count))
            return model;
        var asked = (Operational)model;
        History[] sample = Sample(cancellation);
        if (sample is [])
        {
            return !asked.Bare.Has(Abilities.PoolsSeries)
                ? model
                : throw new WattcastException(
                    Invariant(
                        $"The model global needs a series with {LeastDays} days and {LeastReadings} readings to learn from. Give more history, or use --model auto."
                    )
                );
        }

        Model pooled = asked.PooledFor(Count)!;
        IssueRule issue = options.IssueFor(sample[0]);
        // Meters in other zones may have a day of 25 hours where the first has none.
        var task = new TrainingTask(
            horizon,
            sample.Max(history => issue.MostSteps(horizon, history.Grid)),
            options,
            cancellation
        );
        string[] common =
        [
            .. sample
                .SelectMany(history =>
                    history.Inputs.Where(input => InputStandIns.IsWellKnown(input, history)).Select(input => input.Name)
                )
                .CountBy(name => name)
                .Where(input => input.Key == KnownInput.Holiday || 4 * input.Value >= sample.Length)
                .Select(input => input.Key),
        ];
        string[][] sets =
        [
            .. new[] { common, Array.FindAll(common, name => name == KnownInput.Holiday) }.DistinctBy(set =>
                set.Length
            ),
        ];
        StandIn[] standIns =
        [
            .. sets.Select(set => (Inputs: set, Histories: With(set, sample)))
                .Where(set => set.Histories.Length > 0)
                .Select(set => new StandIn(
                    set.Inputs,
                    PooledPredictor.Train(pooled, asked.HasQuantiles, set.Histories, task.Part(1.0 / sets.Length))
                )),
        ];

        Notice[] notices =
            pooled == asked.Bare
                ? []
                :
                [
                    new(
                        NoticeKind.Fallback,
                        Invariant(
                            $"With more than {MostForAuto} series, auto trains one model, global, across them all. "
                        ) + "For the last few percent of accuracy, forecast them in smaller groups."
                    ),
                ];
        var shared = FittedModel.Shared(
            model.Name,
            new StandInPredictor(standIns[0].Inputs, [], task.Steps, standIns),
            sample,
            standIns[0].Inputs,
            task,
            issue
        );
        return new SharedModel(shared, new Operational(model.Name, new Profile(), asked.HasQuantiles), notices);
    }

    private static History[] With(string[] inputs, History[] sample) =>
        [
            .. sample
                .Where(history =>
                    inputs.All(name =>
                        name == KnownInput.Holiday
                        || (history.Input(name) is { } input && InputStandIns.IsWellKnown(input, history))
                    )
                )
                .Select(history => history.WithInputs([.. inputs.Select(history.Input).OfType<KnownInput>()])),
        ];

    /// <summary>Series from all through the fleet that have its commonest step, with one of middling length first.</summary>
    private History[] Sample(CancellationToken cancellation)
    {
        List<History> found = [];
        HashSet<int> tried = [];
        long readings = 0;
        // Multiples of the golden ratio stay evenly spread wherever they stop.
        for (
            int turn = 0;
            turn < 4 * MostSampled
                && found.Count < MostSampled
                && (readings < MostSampledReadings || found.Count < LeastSampled);
            turn++
        )
        {
            cancellation.ThrowIfCancellationRequested();
            int index = (int)(turn * 0.6180339887498949 % 1 * Count);
            if (
                tried.Add(index)
                && At(index) is { Days: >= LeastDays } history
                && history.Count - history.Readings.Count(double.NaN) >= Math.Max(LeastReadings, history.Count / 2)
            )
            {
                found.Add(history);
                readings += history.Count;
            }
        }
        History[] alike =
        [
            .. found
                .GroupBy(history => history.Step)
                .MaxBy(group => group.Count())
                ?.OrderBy(history => history.Count)
                .AsEnumerable()
                ?? [],
        ];
        return [.. alike.Skip(alike.Length / 2), .. alike.Take(alike.Length / 2)];
    }
}
