using System.CommandLine;
using System.Text.Json.Nodes;
using NodaTime;
using Wattcast.Cli.Options;
using Wattcast.Cli.Results;
using Wattcast.Cli.Shell;
using Wattcast.Cli.Terminal;
using Wattcast.DemandResponse.Simulation;
using Wattcast.Files;
using Wattcast.Numerics;
using Wattcast.Preparation;
using Wattcast.Reports.Tariffs;
using Wattcast.Series;

namespace Wattcast.Cli.Commands.Dr;

internal sealed class SimulateCommand : WattcastCommand
{
    private readonly Option<string> profile = OptionText.Define(
        "--profile",
        "FILE",
        "Readings that give the shape of demand. Default: a generated one."
    );
    private readonly Option<string> column = OptionText.Define("--load", "NAME", "The profile's column or series.");
    private readonly Option<string> days = OptionText.Define(
        "--days",
        "N",
        "The generated profile's length. Default: 365."
    );
    private readonly Option<string> start = OptionText.Define("--start", "DATE", "Its first day. Default: 2025-01-01.");
    private readonly Option<string> zone = OptionText.Define(
        "--zone",
        "ZONE",
        "Where the customers are. Default: the profile's zone, or UTC."
    );
    private readonly Option<string> range = OptionText.Define(
        "--prices",
        "20..50",
        "Each interval's price is drawn from this range. Default: 20..50."
    );
    private readonly Option<string> tariff = OptionText.Define(
        "--tariff",
        "TARIFF",
        $"In place of random prices: {PriceSource.Forms}."
    );
    private readonly Option<string> count = OptionText.Define("--customers", "N", "How many there are. Default: 100.");
    private readonly Option<string> peak = OptionText.Define(
        "--peak",
        "0.1..2",
        "The range of their peak demands. Default: 0.1..2."
    );
    private readonly Option<string> backlog = OptionText.Define(
        "--backlog",
        "0..1",
        "The range of the share of unmet demand carried on. Default: 0..1."
    );
    private readonly Option<string> discomfort = OptionText.Define(
        "--discomfort",
        "N",
        "The cost of going without. More means less response. Default: 100."
    );
    private readonly Option<string> floor = OptionText.Define(
        "--floor",
        "SHARE",
        "The least share of demand that is consumed. Default: 0.5."
    );
    private readonly Option<string> noise = OptionText.Define(
        "--noise",
        "SHARE",
        "The standard deviation of new demand. Default: 0.1."
    );
    private readonly Option<string> seed = OptionText.Define(
        "--seed",
        "N",
        "Seeds the customers, their noise and the prices. Default: 0."
    );
    private readonly OutputOptions output = new("the load and prices", hasReport: true);

    public SimulateCommand()
        : base("simulate", "Generates the load of customers who put off demand when the price is high.") =>
        AddOptions([
            profile,
            column,
            days,
            start,
            zone,
            range,
            tariff,
            count,
            peak,
            backlog,
            discomfort,
            floor,
            noise,
            seed,
            .. output.All,
        ]);

    public override IReadOnlyList<(string, string)> Examples =>
        [
            (
                "dr simulate --days 120 --out customers.csv",
                "A history of random prices and load, to try the other commands on."
            ),
            (
                "dr simulate --profile load.csv --tariff 20,16:00-19:00=50",
                "Your own shape of demand, under a time-of-use tariff."
            ),
        ];

    public override int Run(ParseResult parsed, Session session)
    {
        CustomerOptions options = Customers(parsed);
        (double lowest, double highest) = parsed.AmountRange(range) ?? (20, 50);
        PriceSource? given = parsed.GetValue(tariff) is { } text ? new(tariff, text) : null;
        foreach (
            (Option<string> one, Option<string> other) in new[] { (tariff, range), (profile, days), (profile, start) }
        )
        {
            if (parsed.GetValue(one) is not null && parsed.GetValue(other) is not null)
                throw new OptionException($"{one.Name} takes the place of {other.Name}. Leave one of them out.");
        }
        string? path = parsed.GetValue(profile);
        if (path is not null && string.IsNullOrWhiteSpace(path))
            throw OptionText.Wrong(profile, path, "a file name such as load.csv");
        using Destination results = output.Open(
            parsed,
            new([.. new[] { path }.OfType<string>(), .. given?.Paths ?? []], new()),
            session
        );

        DateTimeZone? place = parsed.GetValue(zone) is { } id ? Zones.Find(id) : null;
        LoadSeries shape = path is null
            ? Generate(parsed, place ?? DateTimeZone.Utc)
            : Read(path, new() { Zone = place, Load = parsed.GetValue(column) }, session);
        session.Messages.Tell(shape.Notices);
        var random = new SeededRandom(SeededRandom.Derive(options.Seed, 0));
        double[] prices = given?.ReadOne(shape.Grid, 0, shape.Count, session)
            ?? [.. Enumerable.Range(0, shape.Count).Select(_ => double.Lerp(lowest, highest, random.NextDouble()))];
        var customers = new CustomerSimulator(shape.Values.ToArray(), options);
        var load = new LoadSeries(shape.Grid, Array.ConvertAll(prices, price =>
            {
                session.Cancellation.ThrowIfCancellationRequested();
                return customers.Step(price);
            }), []);

        Write(results, load, prices, shape.Notices);
        results.Complete(
            [],
            () =>
                new Spectre.Console.Rows(
                    Look.Gap,
                    Look.Title("Simulated customers", SimulationReport.Span(load)),
                    Look.Table(
                        ["", "Value"],
                        SimulationReport.Figures(load, prices).Select(figure => new[] { figure.Label, figure.Value })
                    ),
                    Look.Remark($"A pipe, --out or --json gets all {Words.Count(load.Count, "interval")}.")
                ),
            () => SimulationReport.Build(load, prices, options.Count, shape.Notices)
        );
        return ExitCode.Done;
    }

    private static LoadSeries Read(string path, ReadOptions options, Session session)
    {
        using LoadTable table = LoadFile.Open([path], options, session.Cancellation);
        if (table.Names.Count > 1)
            throw new WattcastException($"{path} holds several series. Choose the profile with --load.");
        LoadSeries read = table.Series(0);
        double[] values = read.Values.ToArray(),
            filled = CleanHistory.Whole(new History(read, read.Count)).Filled.ToArray();
        int gaps = values.Count(double.IsNaN);
        return new(read.Grid, [.. values.Select((value, index) => double.IsNaN(value) ? filled[index] : value)], [])
        {
            Notices =
            [
                .. table.Notices,
                .. read.Notices,
                .. gaps == 0
                    ? []
                    : new Notice[]
                    {
                        new(
                            NoticeKind.Gap,
                            "profile_filled",
                            $"Filled {Words.Count(gaps, "interval")} of the profile.",
                            [("count", gaps)]
                        ),
                    },
            ],
        };
    }

    private static void Write(Destination results, LoadSeries load, double[] prices, IEnumerable<Notice> notices)
    {
        if ((results.File ?? results.Pipe) is { } table)
        {
            TableWriter rows = table.Rows([
                TableColumn.Time("time"),
                TableColumn.Number("load"),
                TableColumn.Number("price"),
            ]);
            for (int index = 0; index < load.Count; index++)
            {
                rows.Time(load.TimeAt(index));
                rows.Number(load.Values[index]);
                rows.Number(prices[index]);
                rows.EndRow();
            }
        }
        results.Json?.Add(
            new()
            {
                ["zone"] = load.Zone.Id,
                ["notices"] = Json.Notices(notices),
                ["points"] = Json.Array(Enumerable.Range(0, load.Count), index =>
                    new JsonObject { ["time"] = TimeText.Iso(load.TimeAt(index)) }.With([
                        ("load", load.Values[index]),
                        ("price", prices[index]),
                    ])
                ),
            }
        );
    }

    private LoadSeries Generate(ParseResult parsed, DateTimeZone place)
    {
        var grid = new TimeGrid(
            place.AtStartOfDay(parsed.Date(start) ?? new(2025, 1, 1)).ToInstant(),
            Duration.FromHours(1),
            place
        );
        return new(grid, GeneratedProfile.On(grid, grid.AddDays(0, parsed.Whole(days, 1, 3660) ?? 365)), []);
    }

    private CustomerOptions Customers(ParseResult parsed)
    {
        CustomerOptions usual = new(),
            options =
                new()
                {
                    Count = parsed.Whole(count, 1, 100_000) ?? usual.Count,
                    Peak = parsed.AmountRange(peak) ?? usual.Peak,
                    Backlog = parsed.AmountRange(backlog) ?? usual.Backlog,
                    Discomfort = parsed.Amount(discomfort) ?? usual.Discomfort,
                    Floor = parsed.Amount(floor) ?? usual.Floor,
                    Noise = parsed.Amount(noise) ?? usual.Noise,
                    Seed = parsed.Whole(seed, 0, int.MaxValue) ?? usual.Seed,
                };
        options.Validate();
        return options;
    }
}
