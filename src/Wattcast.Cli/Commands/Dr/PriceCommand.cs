using System.CommandLine;
using NodaTime;
using NodaTime.Text;
using Wattcast.Cli.Options;
using Wattcast.Cli.Results;
using Wattcast.Cli.Shell;
using Wattcast.DemandResponse.Pricing;
using Wattcast.Files;
using Wattcast.Models;
using Wattcast.Reports.Tariffs;
using Wattcast.Series;

namespace Wattcast.Cli.Commands.Dr;

internal sealed class PriceCommand : TariffCommand
{
    private const string Plan = "plan";

    private readonly Option<string> objective = OptionText.Define(
        "--objective",
        "peak|profit|flat",
        "The lowest peak, the most profit against --costs, or the flattest load. Default: peak."
    );
    private readonly Option<string> min = OptionText.Define("--min", "PRICE", "The lowest price allowed.");
    private readonly Option<string> max = OptionText.Define("--max", "PRICE", "The highest price allowed.");
    private readonly Option<string> mean = OptionText.Define(
        "--mean",
        "PRICE",
        "The mean of the prices over the horizon."
    );
    private readonly Option<string> maxStep = OptionText.Define(
        "--max-step",
        "PRICE",
        "The most that one price may differ from the next."
    );
    private readonly Option<string> costs = OptionText.Define(
        "--costs",
        "FILE",
        "Wholesale costs, as time,cost, in the prices' unit."
    );
    private readonly Option<string> policy = OptionText.Define(
        "--policy",
        "plan|replan|agent",
        "plan sets all prices at once. "
            + "The others set one at a time: use the first, and run again with --since. Default: plan."
    );
    private readonly Option<string> since = OptionText.Define(
        "--since",
        "TIME",
        "For replan and agent: when the tariff under way began. The readings and prices since then count towards it."
    );

    public PriceCommand()
        : base("price", "Sets the tariff that gives the lowest peak, the most profit or the flattest load.") =>
        AddOptions([objective, min, max, mean, maxStep, costs, policy, since, .. SharedOptions]);

    public override IReadOnlyList<(string, string)> Examples =>
        [
            (
                "dr price customers.csv --horizon 24h --min 20 --max 50 --mean 35",
                "The next day's prices, for the lowest peak."
            ),
            (
                "dr price customers.csv --objective profit --costs spot.csv --min 20 --max 50 --mean 35",
                "The most profit."
            ),
            (
                "dr price customers.csv --model day.wattcast --min 20 --max 50 --mean 35 --policy replan "
                    + "--since 2025-05-01T00:00",
                "The rest of today's prices, given the readings since midnight."
            ),
        ];

    public override int Run(ParseResult parsed, Session session)
    {
        double Needed(Option<string> option) =>
            parsed.Amount(option)
            ?? throw new OptionException(
                $"{option.Name} is missing. Give the tariff's limits, like --min 20 --max 50 --mean 35."
            );
        var limits = new TariffLimits(Needed(min), Needed(max), Needed(mean))
        {
            MaxStep = parsed.Amount(maxStep) ?? double.PositiveInfinity,
        };
        limits.Validate();
        string aim = parsed.OneOf(objective, "peak", "profit", "flat") ?? "peak",
            way = parsed.OneOf(policy, Plan, "replan", "agent") ?? Plan;
        PriceSource? wholesale = parsed.GetValue(costs) is { } text ? new(costs, text, "cost") : null;
        if (aim == "profit" && wholesale is null)
            throw new OptionException(
                "--objective profit needs wholesale costs. Add --costs FILE, with the columns time and cost."
            );
        if (way == Plan && parsed.GetValue(since) is not null)
            throw new OptionException(
                "A plan is not changed once it has begun. With --since, give --policy replan or --policy agent."
            );

        PricingObjective goal = aim == "flat" ? PricingObjective.Flat : PricingObjective.Peak;
        return Compare(
            parsed,
            session,
            wholesale?.Paths ?? [],
            job =>
            {
                LoadSeries load = job.Series.Load,
                    before = Before(parsed, job);
                (int first, int end) = job.Intervals(before);
                double[]? cost = wholesale?.ReadOne(load.Grid, first, end, session, more: load.Grid.StepsIn(6));
                goal = aim == "profit" ? PricingObjective.Profit(cost!) : goal;
                (double[] prices, double[] loads) = SoFar(load, before.Count, limits);

                FittedModel model = job.Fit(before);
                var response = new PriceResponse(model, before, job.Horizon);
                CancellationToken stop = job.Series.Cancellation;
                IReadOnlyList<double> tariff =
                    way == Plan
                        ? response.Optimise(goal, limits, stop).Prices
                        : response.Follow(
                            way == "agent"
                                ? PricingPolicy.Agent(response, goal, limits, job.Series.Fit.Seed, stop)
                                : PricingPolicy.Replan(response, goal, limits),
                            prices,
                            loads,
                            stop
                        );
                if (Math.Abs(prices.Concat(tariff).Average() - limits.Mean) > 1e-3 * (limits.Max - limits.Min) + 1e-9)
                    throw new WattcastException(
                        "After the prices set so far, the rest cannot reach --mean within the limits. "
                            + "Widen them, or change --mean."
                    );
                if (loads.Length > 0)
                    response = new(
                        model,
                        load,
                        Horizon.Minutes((int)(load.Grid[end] - load.Grid[load.Count]).TotalMinutes)
                    );
                double level = tariff.Average();
                return new(
                    load,
                    job.Model.Name,
                    response,
                    [new("flat", response.WhatIf(tariff.Select(_ => level))), new(way, response.WhatIf(tariff))]
                )
                {
                    Costs = cost?[loads.Length..],
                };
            },
            (comparison, notices) => TariffReport.Pricing(comparison, goal, notices)
        );
    }

    protected override void Write(ResultTable table, TariffComparison comparison, ForecastColumns columns)
    {
        TableWriter rows = table.Rows([
            TableColumn.Time("time"),
            TableColumn.Number("price"),
            TableColumn.Number("forecast"),
        ]);
        TariffOutcome outcome = comparison.Tariffs[^1].Outcome;
        foreach ((ForecastPoint point, double price) in outcome.Forecast.Zip(outcome.Prices))
        {
            rows.Time(point.Time);
            rows.Number(price);
            rows.Number(columns.Point(point));
            rows.EndRow();
        }
    }

    private static (double[] Prices, double[] Loads) SoFar(LoadSeries load, int start, TariffLimits limits)
    {
        KnownInput? price = load.Inputs.FirstOrDefault(input => input.Name == KnownInput.Price);
        double[] loads = load.Values[start..].ToArray(),
            prices = [.. Enumerable.Range(start, loads.Length).Select(index => price?[index] ?? double.NaN)];
        for (int index = 0; index < loads.Length; index++)
        {
            if (double.IsNaN(loads[index]) || !(prices[index] >= limits.Min && prices[index] <= limits.Max))
            {
                throw new WattcastException(
                    $"The tariff under way needs a reading at {TimeText.Short(load.Grid.Zoned(start + index))}, "
                        + "with its price, from --min to --max. Fill them in, or correct --since."
                );
            }
        }
        return (prices, loads);
    }

    /// <summary>The readings from before the tariff began.</summary>
    private LoadSeries Before(ParseResult parsed, TariffJob job)
    {
        LoadSeries load = job.Series.Load;
        if (parsed.GetValue(since) is not { } text)
            return load;
        Instant began =
            OffsetDateTimePattern.CreateWithInvariantCulture("uuuu-MM-dd'T'HH:mmo<G>").Parse(text)
                is { Success: true } exact
                ? exact.Value.ToInstant()
            : OffsetDateTimePattern.ExtendedIso.Parse(text) is { Success: true } iso ? iso.Value.ToInstant()
            : LocalDateTimePattern.VariablePrecisionIso.Parse(text) is { Success: true } local
                ? load.Zone.AtLeniently(local.Value).ToInstant()
            : throw OptionText.Wrong(since, text, "a time such as 2025-05-01T00:00");
        if (began < load.Grid[2] || began > load.Grid[load.Count] || load.Grid[load.Grid.IndexOf(began)] != began)
            throw OptionText.Wrong(
                since,
                text,
                $"the start of an interval of the readings, up to {TimeText.Short(load.Grid.Zoned(load.Count))}"
            );
        var before = load.WithValues(load.Values[..load.Grid.IndexOf(began)].ToArray()) with { Notices = [] };
        (int first, int end) = job.Intervals(before);
        if (first != before.Count)
            throw new OptionException(
                "With --since, the horizon counts from that time. Give a length such as --horizon 1d, and no --delay."
            );
        return load.Count < end
            ? before
            : throw new WattcastException(
                $"The tariff that began then ended at {TimeText.Short(load.Grid.Zoned(end))}. Give a later --since."
            );
    }
}
