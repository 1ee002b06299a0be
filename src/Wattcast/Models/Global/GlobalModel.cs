using Wattcast.Models.Networks;
using Wattcast.Numerics;
using Wattcast.Preparation;
using Wattcast.Preparation.Features;
using Wattcast.Series;

namespace Wattcast.Models.Global;

/// <summary>
/// Dense networks trained on rows from many series, whose features are free of each one's scale. The last days of each are held out,
/// to learn how much of a series' recent errors to add back, and the shape of the errors that remain.
/// </summary>
internal sealed class GlobalModel(int[] units, int members, NetworkTraining training) : Model
{
    private const int MostRows = 240_000,
        MostHeldOutOrigins = 2400;
    private const double HeldOutShare = 0.2,
        MostHeldOutDays = 14;

    public static NetworkTraining UsualTraining { get; } =
        new DenseNetworks().Training with
        {
            Epochs = 12,
            Limits = (400, 12_000),
        };

    public GlobalModel()
        : this([96, 48], 2, UsualTraining) { }

    public override string Name => "global";

    /// <summary>Whether its predictions have quantiles. It calibrates itself, without a rehearsal.</summary>
    public bool HasBands { get; init; } = true;

    public GlobalModel WithBands(bool hasBands) => new(units, members, training) { HasBands = hasBands };

    internal override bool Uses(KnownInput input) => true;

    protected internal override Predictor Train(History history, TrainingTask task) => Train([history], task);

    /// <param name="fleet">All with one step and the same inputs. The first sets the inputs' scales.</param>
    /// <param name="task">What to learn.</param>
    public GlobalPredictor Train(IReadOnlyList<History> fleet, TrainingTask task)
    {
        var set = FeatureSet.For(fleet[0], task.Steps) with { HasAge = true };
        (FeatureTable Table, double[] Weights)[] parts = task.Part(0.1)
            .InParallel(fleet.Count, (index, part) =>
            {
                History history = fleet[index],
                    earlier = history.Earlier(HeldOutFrom(history));
                FeatureTable table = TrainingRows.Sample(
                    set,
                    earlier,
                    SeededRandom.Derive(task.Seed, index),
                    MostRows / fleet.Count
                );
                return (
                    table,
                    table.Rows.Select(row => row.Scale > 0 ? TrainingRows.Weight(row, earlier) : 1e-3).ToArray()
                );
            });
        FeatureTable rows = FeatureTable.Join([.. parts.Select(part => part.Table)]);
        double[] weights = [.. parts.SelectMany(part => part.Weights)];
        DensePredictor networks = new DenseNetworks
        {
            Units = units,
            Members = members,
            Training = training,
        }.Train(
            set,
            rows,
            ColumnScales.Measure(rows),
            weights,
            caution: Math.Clamp(Math.Sqrt(30_000.0 / rows.Count), 0.5, 3),
            task.Part(0.8)
        );

        var bare = new GlobalPredictor(networks, Adaptation.None, HasBands);
        int originsEach = Math.Max(1, MostHeldOutOrigins / fleet.Count / (1 + task.Steps / 100));
        Adaptation.Case[] cases =
        [
            .. task.Part(0.1)
                .InParallel(fleet.Count, (index, _) => HeldOutCases(bare, fleet[index], originsEach, index))
                .SelectMany(own => own),
        ];
        return new GlobalPredictor(networks, Adaptation.Learn(cases), HasBands);
    }

    /// <summary>Whole days before the end, so that training favours the time of day at which forecasts will be issued.</summary>
    private static int HeldOutFrom(History history) =>
        history.Grid.AddDays(
            history.Count,
            -(int)
                Math.Clamp(
                    HeldOutShare * history.Days,
                    1,
                    history.Grid.IsDaily ? 10 * MostHeldOutDays : MostHeldOutDays
                )
        );

    private static Adaptation.Case[] HeldOutCases(GlobalPredictor predictor, History history, int origins, int turn)
    {
        var clean = CleanHistory.Whole(history);
        int days = (int)Math.Round((history.Count - HeldOutFrom(history)) * history.Step.TotalDays);
        return
        [
            .. Enumerable
                .Range(0, Math.Min(days, origins))
                .SelectMany(origin =>
                {
                    History known = history.Earlier(history.Grid.AddDays(history.Count, -1 - (turn + origin) % days));
                    (Outlook[] ahead, OwnErrors errors) = predictor.Look(known);
                    return Enumerable
                        .Range(0, ahead.Length)
                        .Where(lead =>
                            (lead + turn) % (1 + ahead.Length / 48) == 0
                            && !double.IsNaN(clean.Trusted(known.Count + lead))
                        )
                        .Select(lead => new Adaptation.Case(
                            ahead[lead],
                            errors.Views(lead),
                            errors.Size,
                            clean.Trusted(known.Count + lead)
                        ));
                }),
        ];
    }
}
