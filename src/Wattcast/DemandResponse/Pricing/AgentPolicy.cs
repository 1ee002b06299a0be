using Wattcast.Models.Response;
using Wattcast.Numerics;
using Wattcast.Preparation;

namespace Wattcast.DemandResponse.Pricing;

/// <summary>
/// A network with one hidden layer that turns the state of the day into a price. It is trained by evolution strategies:
/// many slightly different networks each price the horizon against the learned model with random surprises, and the
/// weights move towards those that did best.
/// </summary>
internal sealed class AgentPolicy : PricingPolicy
{
    private const int Inputs = 12,
        Hidden = 8,
        Weights = (Inputs + 2) * Hidden + Inputs + 1;
    private const int Generations = 150,
        Pairs = 16,
        EpisodesEach = 4;
    private const double Exploration = 0.12,
        Rate = 0.05;

    private readonly double[] expected,
        weights = new double[Weights];
    private readonly double mean,
        spread,
        size;
    private readonly double[] excused,
        peakAhead;

    public AgentPolicy(
        PriceResponse response,
        PricingObjective objective,
        TariffLimits limits,
        int seed,
        CancellationToken cancellation
    )
        : base(response.Problem(objective, limits, scenarios: 200))
    {
        expected = Problem.Loads([Problem.Extended(Problem.FlatTariff)])[0];
        (size, excused) = Problem.Reference();
        (mean, spread) = Statistics.Moments(expected);
        spread = Math.Max(spread, 1e-3 * size);
        peakAhead =
        [
            .. Enumerable.Range(0, Problem.Intervals).Select(interval => expected[interval..Problem.Intervals].Max()),
        ];
        Train(response.Rollout(2 * Pairs * EpisodesEach), new SeededRandom(seed), cancellation);
    }

    private protected override double Choose(double[] prices, double[] loads) =>
        Act(weights, prices, loads, prices.Length);

    private void Train(ResponseRollout rollout, SeededRandom random, CancellationToken cancellation)
    {
        for (int weight = 0; weight < (Inputs + 1) * Hidden; weight++)
            weights[weight] = 0.3 * random.NextGaussian();
        var momentum = new double[Weights];
        for (int generation = 0; generation < Generations; generation++)
        {
            cancellation.ThrowIfCancellationRequested();
            double[][] nudges =
            [
                .. Enumerable.Range(0, Pairs).Select(_ => Array.ConvertAll(weights, _ => random.NextGaussian())),
            ];
            double[][] players =
            [
                .. nudges.SelectMany(nudge =>
                    new[] { Exploration, -Exploration }.Select(sign =>
                        weights.Zip(nudge, (weight, by) => weight + sign * by).ToArray()
                    )
                ),
            ];
            double[] losses = Play(
                rollout,
                players,
                [
                    .. Enumerable
                        .Range(0, EpisodesEach)
                        .Select(_ => Problem.Scenarios[random.Next(Problem.Scenarios.Count)]),
                ]
            );
            double deviation = Statistics.Moments(losses).Deviation;
            for (int weight = 0; weight < Weights && deviation > 0; weight++)
            {
                double slope =
                    Enumerable
                        .Range(0, Pairs)
                        .Sum(pair => (losses[2 * pair] - losses[2 * pair + 1]) * nudges[pair][weight])
                    / (2 * Pairs * deviation);
                momentum[weight] = 0.7 * momentum[weight] + slope;
                weights[weight] -= Rate * (1 - 0.9 * generation / Generations) * momentum[weight];
            }
        }
    }

    /// <summary>Each player's loss over the same episodes.</summary>
    private double[] Play(ResponseRollout rollout, double[][] players, Scenario[] episodes)
    {
        int paths = players.Length * episodes.Length;
        double[][] Paths() => [.. Enumerable.Range(0, paths).Select(_ => new double[Problem.Length])];
        double[][] prices = Paths(),
            loads = Paths();
        double[] price = new double[paths],
            load = new double[paths],
            surprise = new double[paths],
            unused = new double[Problem.Length];
        rollout.Rewind();
        for (int step = 0; step < Problem.Length; step++)
        {
            for (int path = 0; path < paths; path++)
            {
                surprise[path] = episodes[path % episodes.Length].Unforeseen(step, step);
                prices[path][step] = price[path] =
                    step < Problem.Intervals
                        ? Act(players[path / episodes.Length], prices[path], loads[path], step)
                        : Problem.Limits.Mean;
            }
            rollout.Step(price, load, surprise);
            for (int path = 0; path < paths; path++)
                loads[path][step] = load[path] - excused[step];
        }
        return
        [
            .. Enumerable
                .Range(0, paths)
                .Select(path => Problem.Objective.Loss(loads[path], prices[path], size, unused))
                .Chunk(episodes.Length)
                .Select(own => own.Sum()),
        ];
    }

    /// <summary>Reads the first <paramref name="done"/> prices and loads.</summary>
    private double Act(double[] network, double[] prices, double[] loads, int done)
    {
        TariffLimits limits = Problem.Limits;
        double half = Math.Max((limits.Max - limits.Min) / 2, 1e-12),
            spent = 0,
            highest = mean;
        for (int index = 0; index < done; index++)
            (spent, highest) = (spent + prices[index], Math.Max(highest, loads[index]));
        double even = (limits.Mean * Problem.Intervals - spent) / (Problem.Intervals - done),
            previous = done > 0 ? prices[done - 1] : double.NaN;
        double Ahead(int steps) => (expected[Math.Min(done + steps, expected.Length - 1)] - mean) / spread;
        ReadOnlySpan<double> state =
        [
            Ahead(0),
            Ahead(1) - Ahead(0),
            Ahead(2) - Ahead(0),
            Ahead(Problem.Rebound) - Ahead(0),
            (expected[done] - peakAhead[done]) / spread,
            (highest - peakAhead[done]) / spread,
            done > 0 ? (loads[done - 1] - expected[done - 1]) / spread : 0,
            done > 0 ? (previous - limits.Mean) / half : 0,
            (even - limits.Mean) / half,
            2.0 * done / Problem.Intervals - 1,
            (Problem.Objective.CostAt(done) - Problem.Objective.CostAt(done + 1)) / half,
            (Problem.Objective.CostAt(done) - Problem.Objective.CostAt(int.MaxValue)) / half,
        ];

        // network: [hidden unit, input and bias], the hidden units' output weights, a direct weight for each input, a
        // bias.
        double output = network[^1];
        for (int unit = 0; unit < Hidden; unit++)
        {
            double sum = network[unit * (Inputs + 1) + Inputs];
            for (int input = 0; input < Inputs; input++)
                sum += network[unit * (Inputs + 1) + input] * state[input];
            output += network[(Inputs + 1) * Hidden + unit] * sum / (1 + Math.Abs(sum));
        }
        for (int input = 0; input < Inputs; input++)
            output += network[(Inputs + 2) * Hidden + input] * state[input];
        (double lowest, double highestPrice) = Allowed(done, spent, previous);
        return Math.Clamp(even + half * output, lowest, highestPrice);
    }
}
