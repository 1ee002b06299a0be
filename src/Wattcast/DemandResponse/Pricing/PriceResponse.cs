using MathNet.Numerics.LinearAlgebra;
using NodaTime;
using Wattcast.Models;
using Wattcast.Models.Response;
using Wattcast.Numerics;
using Wattcast.Preparation;
using Wattcast.Series;
using static System.FormattableString;

namespace Wattcast.DemandResponse.Pricing;

/// <summary>
/// A fitted <c>response</c> model at the end of a series: ask what a tariff would do, or for the best one.
/// </summary>
public sealed class PriceResponse
{
    private const int ScenarioCount = 48,
        MostIntervals = 2016,
        RecentDays = 16,
        LeastRecentDays = 4;

    // So few days are not all that can happen, so each is blurred by this share of a path from the bands.
    private const double Blur = 0.5;

    private readonly FittedModel model;
    private readonly LoadSeries load;
    private readonly Horizon horizon;
    private readonly History history;
    private readonly ResponsePredictor predictor;
    private readonly int first;
    private readonly double[] waiting; // The prices between the last reading and the horizon.

    /// <param name="model">The catalogue's <c>response</c>, fitted.</param>
    /// <param name="load">With an input named "price" beside its readings.</param>
    /// <param name="horizon">By default, the model's.</param>
    /// <exception cref="WattcastException">It is another model, or prices are missing.</exception>
    public PriceResponse(FittedModel model, LoadSeries load, Horizon? horizon = null)
    {
        (this.load, this.horizon, history) = (
            load,
            horizon ?? model.Horizon,
            new History(load, load.Count, model.Delay).Keeping(model.Needs.Weekend)
        );
        (first, int end) = this.horizon.Intervals(load.Grid, history.Origin);
        KnownInput price = history.Input(KnownInput.Price)
            ?? throw new WattcastException($"\"{load.Name}\" has no prices. Add a column named price.");
        this.model = model.Update(history);
        predictor =
            this.model.Predictor.Core(history, end - load.Count) as ResponsePredictor
            ?? throw new WattcastException(
                $"The model {model.Name} knows nothing of price response. Use --model response."
            );
        waiting = [.. Enumerable.Range(load.Count, first - load.Count).Select(index => price[index])];
        if (!Array.TrueForAll(waiting, double.IsFinite))
        {
            throw new WattcastException(
                $"\"{load.Name}\" needs its prices from the last reading until "
                    + $"{TimeText.Short(load.Grid.Zoned(first))}, "
                    + "when the tariff starts. Add rows after the last reading that carry them."
            );
        }
        Times = [.. Enumerable.Range(first, end - first).Select(load.TimeAt)];
    }

    /// <summary>The start of each interval that a tariff covers.</summary>
    public IReadOnlyList<OffsetDateTime> Times { get; }

    /// <summary>The effect of an interval's price on its own load.</summary>
    public Elasticity Elasticity => Effect.Now;

    /// <summary>
    /// Its effect on the load of the next six hours together. Above zero, what was put off comes back.
    /// </summary>
    public Elasticity Rebound => Effect.Rebound;

    internal PriceEffect Effect => predictor.Effect;

    internal int ReboundSteps => Math.Max(Effect.ReboundSteps, 1);

    /// <summary>What to expect under a tariff.</summary>
    /// <param name="prices">One for each of <see cref="Times"/>.</param>
    public TariffOutcome WhatIf(IEnumerable<double> prices)
    {
        double[] tariff = [.. prices];
        if (tariff.Length != Times.Count || !Array.TrueForAll(tariff, double.IsFinite))
            throw new WattcastException(
                Invariant($"A tariff needs a price for each of the {Times.Count} intervals from ")
                    + Invariant($"{TimeText.Short(load.Grid.Zoned(first))}.")
            );
        KnownInput past = history.Input(KnownInput.Price)!;
        KnownInput priced = past with
        {
            Values = [.. Enumerable.Range(0, first).Select(index => past[index]), .. tariff],
        };
        Forecast forecast = model.Forecast(
            load with
            {
                Inputs = [.. load.Inputs.Select(input => input == past ? priced : input)],
            },
            horizon
        );

        (_, double lowest, double highest) = Effect.Prices;
        double slack = 0.01 * (highest - lowest);
        int outside = tariff.Count(price => price < lowest - slack || price > highest + slack);
        return new(
            tariff,
            forecast,
            outside == 0
                ? []
                :
                [
                    new(
                        NoticeKind.Input,
                        "prices_out_of_range",
                        Invariant($"{outside} of the tariff's prices lie outside the {lowest:G5} to ")
                            + Invariant($"{highest:G5} that the model has seen, ")
                            + "so their effect is a guess and the bands are too narrow.",
                        [("count", outside), ("lowest", lowest), ("highest", highest)],
                        isWarning: true
                    ),
                ]
        );
    }

    /// <summary>
    /// The tariff that best meets an objective, allowing for the model's errors and for the rebound after the horizon.
    /// </summary>
    /// <exception cref="WattcastException">
    /// The limits contradict each other, or the history shows no fall in load as price rises.
    /// </exception>
    public TariffOutcome Optimise(
        PricingObjective objective,
        TariffLimits limits,
        CancellationToken cancellationToken = default
    )
    {
        PricingProblem problem = Problem(objective, limits);
        return WhatIf(new TariffOptimiser(problem, cancellationToken).Improve(problem.FlatTariff));
    }

    /// <summary>
    /// The prices that a policy would set after those so far, if the further readings came as forecast.
    /// </summary>
    internal double[] Follow(PricingPolicy policy, double[] prices, double[] loads, CancellationToken cancellation)
    {
        ResponseRollout rollout = Rollout(1);
        int done = prices.Length;
        while (prices.Length < Times.Count)
        {
            cancellation.ThrowIfCancellationRequested();
            prices = [.. prices, policy.NextPrice(prices, loads)];
            loads = [.. loads, rollout.Run([prices], loads)[0][^1]];
        }
        return prices[done..];
    }

    /// <summary>Rolls the model forward from the start of the horizon, for up to the rebound's end.</summary>
    internal ResponseRollout Rollout(int paths)
    {
        ResponseRollout rollout = predictor.Rollout(history, paths, waiting.Length + Times.Count + ReboundSteps);
        foreach (double price in waiting)
            rollout.Step([.. Enumerable.Repeat(price, paths)], new double[paths]);
        rollout.Mark();
        return rollout;
    }

    internal PricingProblem Problem(PricingObjective objective, TariffLimits limits, int scenarios = ScenarioCount)
    {
        limits.Validate();
        objective.Validate(Times.Count);
        if (Times.Count > MostIntervals)
            throw new OptionException(
                Invariant($"A tariff of {Times.Count:N0} intervals is past the limit of {MostIntervals:N0}. ")
                    + "Shorten --horizon, or resample with --step."
            );
        if (Effect.Verdict != PriceVerdict.LoadFalls)
            throw new WattcastException(
                $"No tariff is set for \"{load.Name}\". "
                    + $"{Effect.Describe(load.Grid).Message} Try prices that vary at random for some weeks first."
            );
        TariffOutcome flat = WhatIf(Times.Select(_ => limits.Mean));
        ResponseRollout rollout = Rollout(TariffOptimiser.MostPaths);
        return new(
            tariffs => rollout.Run(tariffs),
            Times.Count,
            ReboundSteps,
            objective,
            limits,
            Scenarios(flat.Forecast, scenarios)
        );
    }

    /// <summary>
    /// The model's errors when it is rolled forward from this time on each recent day, over the horizon and the
    /// rebound.
    /// </summary>
    /// <remarks>
    /// They hold what the bands do not: how the shape of the day has lately differed from the one that was learned.
    /// </remarks>
    private double[][] RecentErrors()
    {
        var clean = CleanHistory.Whole(history);
        double[] prices = ResponseRows.FilledPrices(clean, 0);
        int ahead = waiting.Length + Times.Count,
            length = ahead + ReboundSteps,
            reach = predictor.LookBack(load.Grid);
        return
        [
            .. Enumerable
                .Range(Math.Max(1, ahead / load.Grid.StepsPerDay), RecentDays)
                .Select(days => load.Grid.AddDays(load.Count, -days))
                .Where(origin => origin >= reach)
                .Select(origin =>
                {
                    double[] expected = predictor
                        .Rollout(history.Earlier(origin), 1, length)
                        .Run([prices[origin..Math.Min(origin + length, load.Count)]])[0];
                    var errors = new double[length];
                    for (int lead = 0; lead < length; lead++)
                    {
                        double error =
                            lead < expected.Length ? clean.Trusted(origin + lead) - expected[lead] : double.NaN;
                        errors[lead] = double.IsNaN(error) ? errors[Math.Max(0, lead - 1)] : error;
                    }
                    return errors[waiting.Length..];
                }),
        ];
    }

    /// <summary>
    /// Recent days' errors and paths from the forecast's bands, each with one draw of the error in the measured price
    /// effect.
    /// </summary>
    private Scenario[] Scenarios(Forecast forecast, int count)
    {
        var random = new SeededRandom(0);
        double[][] recent = RecentErrors();
        int blocks = Effect.Slopes.Length,
            block = Effect.BlockSteps;
        var spread = Matrix<double>
            .Build.DenseOfRowMajor(blocks, blocks, Effect.Covariance)
            .Evd(Symmetricity.Symmetric);
        return
        [
            .. (
                forecast.Bands?.SamplePaths(count, random)
                ?? [.. Enumerable.Range(0, count).Select(_ => forecast.Values.ToArray())]
            ).Select(
                (path, number) =>
                {
                    Vector<double> error =
                        spread.EigenVectors
                        * spread.EigenValues.Map(
                            value => Math.Sqrt(Math.Max(0, value.Real)) * random.NextGaussian(),
                            Zeros.Include
                        );
                    IEnumerable<double> drawn = Enumerable
                        .Range(0, path.Length + ReboundSteps)
                        .Select(index => Math.Min(index, path.Length - 1))
                        .Select(index => path[index] - forecast.Values[index]);
                    return new Scenario(
                        [
                            .. recent.Length < LeastRecentDays
                                ? drawn
                                : recent[number % recent.Length].Zip(drawn, (past, blur) => past + Blur * blur),
                        ],
                        [.. Enumerable.Range(0, blocks * block).Select(lag => error[lag / block] / block)]
                    );
                }
            ),
        ];
    }
}
