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
/// <param name="daysPerUpdate">
/// New readings are taken in this many days at a time, which bounds the cost of solving.
/// </param>
internal sealed class RidgePredictor(
    FeatureSet features,
    LinearStart start,
    double penalty,
    RidgeCorrection?[] corrections,
    Instant learnedUntil,
    int daysPerUpdate
) : Predictor
{
    /// <summary>An hour of the day, on the first day ahead, the next two, or later.</summary>
    public const int Groups = HoursPerDay * 3;

    private const int HoursPerDay = 24;

    // It bounds the work after a long pause.
    private const int MostDaysToCatchUp = 366;

    // Finer steps give rows that repeat one another.
    private const double HoursBetweenNewRows = 0.25;

    public override Prediction Predict(History history)
    {
        FeatureTable table = features.Ahead(history);
        var row = new float[start.Width];
        double Output(int index)
        {
            start.Row(table[index], row);
            RidgeCorrection? correction = corrections[Group(history.Grid, table.Rows[index])];
            return Statistics.Dot(row, start.Weights)
                + (correction is null ? 0 : Statistics.Dot(row, correction.Weights));
        }

        return new(table.ToLoad(Output));
    }

    public override Predictor Update(History history)
    {
        TimeGrid grid = history.Grid;
        RidgePredictor current = this;
        int oldest = Math.Max(LookBack(grid), history.Count - MostDaysToCatchUp * grid.StepsPerDay);
        double fading = TrainingRows.Fading(daysPerUpdate);
        int from = grid.IndexFrom(learnedUntil);
        int end = grid.AddDays(from, daysPerUpdate);
        while (end <= history.Count)
        {
            if (from >= oldest)
                current = current.Learn(NewRows(history.Earlier(end), from), grid, _ => 1, fading, grid[end]);
            from = end;
            end = grid.AddDays(from, daysPerUpdate);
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
        foreach (var group in Enumerable.Range(0, table.Count).GroupBy(index => Group(grid, table.Rows[index])))
        {
            NormalEquations equations = corrections[group.Key]?.Sums.Clone() ?? new NormalEquations(start.Width);
            sums[group.Key] = equations;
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
        int range = daysAhead switch
        {
            < 1 => 0,
            < 3 => 1,
            _ => 2,
        };
        return HoursPerDay * range + (grid.IsDaily ? 0 : grid.Clock(about.End + about.Lead).Hour);
    }

    /// <summary>
    /// Rows from one origin a day whose targets fall between <paramref name="from"/> and the end of the history.
    /// </summary>
    private FeatureTable NewRows(History history, int from)
    {
        int steps = features.Steps;
        int spacing = history.Grid.StepsIn(HoursBetweenNewRows);
        var clean = CleanHistory.Recent(history, 2 * steps);
        List<OriginLeads> origins = [];
        for (int back = 1; ; back++)
        {
            int origin = history.Grid.AddDays(history.Count, -back);
            if (origin + steps <= from || origin <= clean.First)
                break;
            bool IsNew(int lead) => origin + lead >= from && clean.IsTrusted(origin + lead);
            origins.Add(new(origin, [.. Enumerable.Sequence(0, steps - 1, spacing).Where(IsNew)]));
        }
        return features.Build(clean, origins);
    }
}

/// <summary>One group's regression on the first stage's errors.</summary>
internal sealed record RidgeCorrection(NormalEquations Sums, double[] Weights);
