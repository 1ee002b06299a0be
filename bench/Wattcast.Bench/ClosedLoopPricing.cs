using System.Diagnostics;
using MathNet.Numerics.Statistics;
using NodaTime;
using Wattcast.Catalogue;
using Wattcast.DemandResponse.Pricing;
using Wattcast.DemandResponse.Simulation;
using Wattcast.Models;
using Wattcast.Numerics;
using Wattcast.Series;

namespace Wattcast.Bench;

/// <summary>
/// How far each way of setting prices cuts the simulated customers' peak. On each day, all meet the same customers and
/// noise.
/// </summary>
internal static class ClosedLoopPricing
{
    private const int Day = 24,
        After = 6,
        TrainingDays = 120,
        TestDays = 20,
        Scenarios = 48;
    private static readonly TariffLimits Limits = new(20, 50, 35);

    private delegate double Pricer(IReadOnlyList<double> prices, IReadOnlyList<double> loads);

    public static void Run(string[] arguments)
    {
        var grid = new TimeGrid(Instant.FromUtc(2025, 1, 1, 0, 0), Duration.FromHours(1), DateTimeZone.Utc);
        var customers = new CustomerSimulator(GeneratedProfile.On(grid, Day * (TrainingDays + TestDays + 1)));
        var random = new SeededRandom(1);
        List<double> prices = [],
            loads = [];
        List<Scenario> noise = [];
        LoadSeries History() => new(grid, [.. loads], [new(KnownInput.Price, [.. prices])]);
        void LiveADay()
        {
            double[] drawn =
            [
                .. Enumerable.Range(0, Day).Select(_ => double.Lerp(Limits.Min, Limits.Max, random.NextDouble())),
            ];
            prices.AddRange(drawn);
            loads.AddRange(drawn.Select(price => customers.Step(price)));
        }

        for (int day = 0; day < TrainingDays; day++)
        {
            double[] flat = [.. Enumerable.Repeat(Limits.Mean, Day + After)];
            if (day < Scenarios)
                noise.Add(
                    new(
                        [
                            .. Play(customers, (_, _) => Limits.Mean)
                                .Zip(Expected(customers, flat), (real, calm) => real - calm),
                        ],
                        []
                    )
                );
            LiveADay();
        }
        FittedModel Fit(string spec) => ModelCatalogue.Create(spec).Fit(History(), Horizon.Hours(Day));
        FittedModel learned = Fit(arguments.FirstOrDefault() ?? "response"),
            still = Fit("response:net=linear,order=0");
        Console.WriteLine(string.Join('\n', learned.Notices.Select(notice => notice.Message)));

        static Pricer Fixed(IReadOnlyList<double> tariff) => (set, _) => tariff[set.Count];
        Pricer Plan(FittedModel model) =>
            Fixed(new PriceResponse(model, History()).Optimise(PricingObjective.Peak, Limits).Prices);
        (string Name, Func<Pricer> Make)[] ways =
        [
            ("static model", () => Plan(still)),
            ("plan", () => Plan(learned)),
            ("replan", () => PricingPolicy.Replan(new(learned, History()), PricingObjective.Peak, Limits).NextPrice),
            ("agent", () => PricingPolicy.Agent(new(learned, History()), PricingObjective.Peak, Limits).NextPrice),
            ("true customers", () => Fixed(Knowing(customers, noise))),
        ];
        var results = ways.ToDictionary(
            way => way.Name,
            _ => new List<(double Cut, double WithAfter, double Seconds)>()
        );
        for (int day = 0; day < TestDays; day++)
        {
            double[] flat = Play(customers, (_, _) => Limits.Mean);
            foreach ((string name, Func<Pricer> make) in ways)
            {
                var clock = Stopwatch.StartNew();
                double[] played = Play(customers, make());
                results[name]
                    .Add(
                        (
                            100 - 100 * played[..Day].Max() / flat[..Day].Max(),
                            100 - 100 * played.Max() / flat.Max(),
                            clock.Elapsed.TotalSeconds
                        )
                    );
            }
            LiveADay();
        }

        Console.WriteLine(
            $"{"prices", -16} {"peak cut %", 10} {"error", 6} {"with 6h after", 14} {"seconds", 8} {"to plan", 8}"
        );
        foreach ((string name, var days) in results)
        {
            (double cut, double deviation) = days.Select(day => day.Cut).MeanStandardDeviation();
            double seconds = days.Select(day => day.Seconds).Median(),
                plan = results["plan"].Select(day => day.Seconds).Median();
            Console.WriteLine(
                $"{name, -16} {cut, 10:F2} {deviation / Math.Sqrt(TestDays), 6:F2} "
                    + $"{days.Average(day => day.WithAfter), 14:F2} {seconds, 8:F3} {seconds / plan, 8:F1}"
            );
        }
    }

    /// <summary>
    /// A day-ahead plan from the customers' own equations and state, and the size of their noise but not its draws.
    /// </summary>
    private static double[] Knowing(CustomerSimulator customers, List<Scenario> noise)
    {
        var problem = new PricingProblem(
            tariffs => [.. tariffs.Select(tariff => Expected(customers, tariff))],
            Day,
            After,
            PricingObjective.Peak,
            Limits,
            noise
        );
        return new TariffOptimiser(problem, default).Improve(problem.FlatTariff);
    }

    private static double[] Expected(CustomerSimulator customers, double[] tariff)
    {
        CustomerSimulator copy = customers.Copy();
        return Array.ConvertAll(tariff, price => copy.Step(price, noise: 0));
    }

    /// <summary>The loads of a day, and of the hours after it at the mean price.</summary>
    private static double[] Play(CustomerSimulator customers, Pricer next)
    {
        CustomerSimulator copy = customers.Copy();
        List<double> prices = [],
            loads = [];
        while (loads.Count < Day + After)
        {
            prices.Add(loads.Count < Day ? next(prices, loads) : Limits.Mean);
            loads.Add(copy.Step(prices[^1]));
        }
        return [.. loads];
    }
}
