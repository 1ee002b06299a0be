using NodaTime;
using Wattcast.Archives;
using Wattcast.Numerics;
using Wattcast.Preparation;
using Wattcast.Preparation.Features;
using Wattcast.Series;

namespace Wattcast.Models.Regression;

/// <param name="features">What a row holds.</param>
/// <param name="start">The first stage.</param>
/// <param name="penalty">On the corrections.</param>
/// <param name="corrections">By group; null where no row has fallen in it.</param>
/// <param name="learnedUntil">Targets before this have been learned from.</param>
/// <param name="daysPerUpdate">New readings are taken in this many days at a time, which bounds the cost of solving.</param>
internal sealed class RidgePredictor(
    FeatureSet features,
    LinearStart start,
    double penalty,
    RidgeCorrection?[] corrections,
    Instant learnedUntil,
    int daysPerUpdate
) : Predictor
{
    public const int Groups = 24 * 3;
    private const int MostDaysToCatchUp = 366;

    public override Prediction Predict(History history)
    {
        FeatureTable table = features.Ahead(history);
        var row = new float[start.Width];
        return new(
            table.ToLoad(index =>
            {
                start.Row(table[index], row);
                return Statistics.Dot(row, start.Weights)
                    + (
                        corrections[Group(history.Grid, table.Rows[index])] is { } correction
                            ? Statistics.Dot(row, correction.Weights)
                            : 0
                    );
            })
        );
    }

    public override Predictor Update(History history)
    {
        TimeGrid grid = history.Grid;
        RidgePredictor current = this;
        int oldest = Math.Max(LookBack(grid), history.Count - MostDaysToCatchUp * grid.StepsPerDay);
        for (
            int from = grid.IndexFrom(learnedUntil), end;
            (end = grid.AddDays(from, daysPerUpdate)) <= history.Count;
            from = end
        )
        {
            if (from >= oldest)
                current = current.Learn(
                    NewRows(history.Earlier(end), from),
                    grid,
                    _ => 1,
                    TrainingRows.Fading(daysPerUpdate),
                    grid[end]
                );
        }
        return current;
    }

    /// <summary>Fades what the corrections know, adds the rows, and solves again.</summary>
    public RidgePredictor Learn(
        FeatureTable table,
        TimeGrid grid,
        Func<FeatureRow, double> weight,
        double fading,
        Instant until
    )
    {
        var sums = new NormalEquations?[Groups];
        var row = new float[start.Width];
        // Group by group, so that one set of sums stays in the cache.
        foreach (
            IGrouping<int, int> group in Enumerable
                .Range(0, table.Count)
                .GroupBy(index => Group(grid, table.Rows[index]))
        )
        {
            NormalEquations equations = sums[group.Key] = corrections[group.Key]?.Sums.Clone()
                ?? new NormalEquations(start.Width);
            equations.Decay(fading);
            foreach (int index in group)
            {
                start.Row(table[index], row);
                equations.Add(
                    row,
                    table.Rows[index].Target - Statistics.Dot(row, start.Weights),
                    weight(table.Rows[index])
                );
            }
        }
        RidgeCorrection?[] solved =
        [
            .. sums.Select(
                (equations, group) => equations is null ? corrections[group] : new(equations, equations.Solve(penalty))
            ),
        ];
        return new RidgePredictor(features, start, penalty, solved, until, daysPerUpdate);
    }

    public static RidgePredictor Load(State state)
    {
        var start = LinearStart.Load(state.Part("start"));
        RidgeCorrection? Correction(State group) =>
            group.Has("sums")
                ? new(new NormalEquations(group.Numbers("sums")), group.Numbers("weights", start.Width))
                : null;
        return new(
            FeatureSet.Load(state.Part("features")),
            start,
            state.Number("penalty"),
            state.Parts("corrections", Correction, Groups),
            state.Time("learned_until"),
            state.Whole("days_per_update", 1, 366)
        );
    }

    internal override State Save() =>
        new("ridge")
        {
            { "features", features.Save() },
            { "start", start.Save() },
            { "penalty", penalty },
            {
                "corrections",
                corrections.Select(group =>
                    group is null
                        ? new State()
                        : new State { { "sums", group.Sums.ToPacked() }, { "weights", group.Weights } }
                )
            },
            { "learned_until", learnedUntil },
            { "days_per_update", daysPerUpdate },
        };

    internal override int LookBack(TimeGrid grid) => FeatureSet.LookBack(grid);

    private static int Group(TimeGrid grid, FeatureRow about)
    {
        long daysAhead = (long)about.Lead * grid.StepSeconds / TimeGrid.SecondsPerDay;
        return 24
                * (
                    daysAhead < 1 ? 0
                    : daysAhead < 3 ? 1
                    : 2
                )
            + (grid.IsDaily ? 0 : grid.Clock(about.End + about.Lead).Hour);
    }

    /// <summary>Rows from one origin a day whose targets fall between <paramref name="from"/> and the end of the history.</summary>
    private FeatureTable NewRows(History history, int from)
    {
        int steps = features.Steps,
            spacing = history.Grid.StepsIn(0.25);
        var clean = CleanHistory.Recent(history, 2 * steps);
        List<OriginLeads> origins = [];
        for (
            int back = 1, end;
            (end = history.Grid.AddDays(history.Count, -back)) + steps > from && end > clean.First;
            back++
        )
        {
            int origin = end;
            origins.Add(
                new(
                    origin,
                    [
                        .. Enumerable
                            .Range(0, steps)
                            .Where(lead =>
                                lead % spacing == 0
                                && origin + lead >= from
                                && !double.IsNaN(clean.Trusted(origin + lead))
                            ),
                    ]
                )
            );
        }
        return features.Build(clean, origins);
    }
}

/// <summary>One group's regression on the first stage's errors.</summary>
internal sealed record RidgeCorrection(NormalEquations Sums, double[] Weights);
