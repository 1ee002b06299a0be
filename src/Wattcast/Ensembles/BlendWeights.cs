using Wattcast.Archives;
using Wattcast.Series;

namespace Wattcast.Ensembles;

/// <summary>
/// Weights, for each group of leads, that are positive, add up to one and would have given the least absolute error lately.
/// Dividing each squared error by the blend's absolute error turns least squares into that.
/// </summary>
internal sealed class BlendWeights
{
    private const double HalfLifeDays = 45;
    private const double PriorDays = 1.5;
    private const double PriorShare = 0.02;
    private const double BorrowedShare = 0.3;
    private static readonly double[] GroupEndHours = [2, 6, 24, 72, double.PositiveInfinity];

    private readonly double[] prior;
    private readonly double[][] products; // [group][member, member]: faded sums of products of errors
    private readonly double days;
    private readonly double[]?[] solved = new double[GroupEndHours.Length][];

    private BlendWeights(double[] prior, double[][] products, double days) =>
        (this.prior, this.products, this.days) = (prior, products, days);

    public static BlendWeights Starting(double[] prior) =>
        new(
            [.. prior.Select(weight => weight / prior.Sum())],
            [.. GroupEndHours.Select(_ => new double[prior.Length * prior.Length])],
            0
        );

    public static BlendWeights Load(State state, int members) =>
        new(
            state.Numbers("prior", members),
            state.Rows("products", GroupEndHours.Length, (long)members * members),
            state.Number("days")
        );

    public State Save() =>
        new()
        {
            { "prior", prior },
            { "products", products },
            { "days", days },
        };

    public double[] At(TimeGrid grid, int lead)
    {
        int group = Group(grid, lead);
        return solved[group] ??= Solve(group);
    }

    public BlendWeights Learn(IReadOnlyList<Outcome> outcomes, TimeGrid grid, double scale, double elapsedDays)
    {
        if (outcomes.Count == 0 || scale == 0)
            return this;
        int count = prior.Length;
        double fading = Math.Pow(0.5, elapsedDays / HalfLifeDays);
        double[][] sums = [.. products.Select(group => Array.ConvertAll(group, sum => sum * fading))];
        double[] sizes =
        [
            .. outcomes.Select(outcome =>
                Math.Abs(
                    outcome.Actual - At(grid, outcome.Lead).Select((weight, member) => weight * outcome[member]).Sum()
                )
            ),
        ];
        double least = Math.Max(0.3 * sizes.Average(), 1e-6 * scale);
        for (int index = 0; index < outcomes.Count; index++)
        {
            Outcome outcome = outcomes[index];
            double[] group = sums[Group(grid, outcome.Lead)];
            double weight = 1 / (scale * Math.Max(least, sizes[index]));
            for (int cell = 0; cell < group.Length; cell++)
                group[cell] +=
                    weight * (outcome.Actual - outcome[cell / count]) * (outcome.Actual - outcome[cell % count]);
        }
        return new(prior, sums, days * fading + Math.Min(1, elapsedDays));
    }

    private static int Group(TimeGrid grid, int lead)
    {
        int group = 0;
        while ((double)lead * grid.StepSeconds >= 3600 * GroupEndHours[group])
            group++;
        return group;
    }

    /// <summary>Moves weight between pairs of members, each time by the best amount, until it settles.</summary>
    private double[] Solve(int group)
    {
        int count = prior.Length;
        double[] cost =
        [
            .. products[group].Select((own, cell) => own + BorrowedShare * products.Average(other => other[cell])),
        ];
        double pull =
            (PriorShare + PriorDays / Math.Max(days, 0.01))
            * Enumerable.Range(0, count).Min(member => cost[member * (count + 1)]);
        double[] weights = [.. prior];
        double Slope(int member)
        {
            double slope = pull * (weights[member] - prior[member]);
            for (int other = 0; other < count; other++)
                slope += cost[member * count + other] * weights[other];
            return slope;
        }

        for (int round = 0; round < 30; round++)
        {
            for (int gainer = 0; gainer < count; gainer++)
            {
                for (int loser = 0; loser < gainer; loser++)
                {
                    double curvature =
                        cost[gainer * (count + 1)]
                        + cost[loser * (count + 1)]
                        - 2 * cost[gainer * count + loser]
                        + 2 * pull;
                    double moved =
                        curvature > 0
                            ? Math.Clamp((Slope(loser) - Slope(gainer)) / curvature, -weights[gainer], weights[loser])
                            : 0;
                    (weights[gainer], weights[loser]) = (weights[gainer] + moved, weights[loser] - moved);
                }
            }
        }
        return weights;
    }
}
