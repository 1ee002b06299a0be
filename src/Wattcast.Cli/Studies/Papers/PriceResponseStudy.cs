using Wattcast.DemandResponse.Simulation;
using Wattcast.Numerics;
using Wattcast.Preparation;
using Wattcast.Reports.Charts;
using Wattcast.Series;
using static System.FormattableString;

namespace Wattcast.Cli.Studies.Papers;

/// <summary>
/// The next hour's load of simulated customers who answer a price. The readings are only the profile of their demand.
/// </summary>
internal sealed class PriceResponseStudy : Study
{
    private const double LeastPrice = 20,
        MostPrice = 50;
    private const int TrainingStride = 7,
        HoursDrawn = 168,
        PriceStream = -1;
    private const string Training = "rate=0.001,steps=10000,schedule=constant,decay=0,clip=0";

    private static readonly PaperDates Dates = new(
        new(2017, 1, 1),
        new(2017, 11, 1),
        new(2017, 11, 1),
        new(2018, 1, 1),
        new(2018, 1, 1)
    );

    private static readonly Measure[] Measures =
    [
        new("mape_training", "Training MAPE"),
        new("sdape_training", "Training SDAPE"),
        new("mape", "Test MAPE"),
        new("sdape", "Test SDAPE"),
    ];

    private static readonly PaperRow[] Lines = Orders(
        "linear",
        "",
        [19.67, 15.22, 16.46, 13.91],
        [6.19, 4.97, 6.02, 4.80],
        [4.46, 3.89, 4.35, 3.55],
        [3.99, 3.61, 4.16, 3.38],
        [3.95, 3.56, 4.29, 3.43],
        [3.82, 3.46, 4.10, 3.31]
    );

    private static readonly PaperRow[] Feedforward = Orders(
        "fnn",
        $",{Training}",
        [17.54, 12.45, 15.48, 11.74],
        [4.73, 3.64, 5.26, 3.77],
        [2.98, 2.55, 3.46, 2.74],
        [2.95, 2.46, 3.47, 2.64],
        [2.92, 2.45, 3.48, 2.64],
        [2.87, 2.38, 3.34, 2.63]
    );

    private static readonly PaperRow[] Recurrent =
    [
        new("rnn", $"{Spec("rnn")},{Training}", double.NaN, double.NaN, 3.25),
        new("lstm", $"{Spec("lstm")},{Training}", double.NaN, double.NaN, 3.16),
    ];

    private static readonly PaperRow[] Curves =
    [
        .. new[] { "exponential", "logarithmic", "power" }.Select(net => new PaperRow(net, Spec(net))),
    ];

    // Those of the paper's violin plot.
    private static readonly PaperRow[] Finalists = [Lines[^1], Feedforward[^1], .. Recurrent];

    public override string Name => "price-response";

    public override string Paper => "Xu, Sun, Nikovski, Kitamura and Mori";

    public override string PaperData => "customers simulated on a PJM zone's profile of 2017";

    public override StudyResult Run(LoadSeries load, Lab lab, bool full)
    {
        LoadSeries customers = Simulate(load, lab.Seed);
        var split = TimeSplit.Like(Dates, customers);
        PaperRow[] models = [.. Lines, .. Feedforward, .. Recurrent, .. Curves];
        Predictions[] tested = lab.Run(customers, split.Trials(models.Select(model => model.Entrant), hours: 1), 0.8);
        // A forecast needs a day of readings before it.
        TestPoints trainingHours = TestPoints.Between(24, split.TrainUntil, 1).Every(full ? 1 : TrainingStride);
        var trained = lab.Again(tested[..models.Length], trainingHours, 0.2).ToDictionary(result => result.Name);

        Predictions[] Of(PaperRow[] rows) =>
            Array.FindAll(tested, result => rows.Any(row => row.Entrant.Name == result.Name));
        StudyTable Table(string key, string title, PaperRow[] rows, string? remark = null) =>
            new(
                key,
                title,
                Measures,
                PaperRow.Beside(rows, Of(rows), result => [.. Score(trained[result.Name]), .. Score(result)])
            )
            {
                Remark = remark,
            };

        StudyTable[] tables =
        [
            new(
                "models",
                "Test error an hour ahead, in percent (Figure 4)",
                Measures[2..],
                PaperRow.Beside(
                    Finalists.Select(row => row with { Published = row.Published[2..] }),
                    [.. Of(Finalists), .. tested[models.Length..]],
                    Score
                )
            )
            {
                Remark =
                    "SDAPE is the standard deviation of the absolute percentage errors. Auto is given the price too.",
            },
            Table("linear", "A linear function (Table I)", Lines),
            Table("fnn", "A feedforward network (Table II)", Feedforward),
            Table(
                "recurrent",
                "Recurrent networks (Table III)",
                Recurrent,
                "Only the test MAPEs are quoted, from the paper's text."
            ),
            Table("static", "Static curves", Curves, "The paper names these curves, and gives no figures for them."),
        ];
        string sampled = full
            ? ""
            : Invariant($" Training errors are on every {TrainingStride}th hour; --full scores them all.");
        return new(
            $"The readings are the demand profile of 100 simulated customers. {split}{sampled}",
            tables,
            tested[..^(Curves.Length + 2)]
        )
        {
            Headline = (0, "test MAPE in percent"),
            Figures = () =>
                [
                    .. DrawHistory(customers),
                    Violins(Of(Finalists)),
                    Figures.OverTime(
                        "The test's first week",
                        Of([Lines[0], Recurrent[^1]]),
                        split.TestFrom,
                        split.TestFrom + HoursDrawn
                    ),
                ],
            Notices = split.Notices,
        };
    }

    private static string Spec(string net) => $"response:net={net},context=none";

    private static PaperRow[] Orders(string net, string options, params double[][] published) =>
        [
            .. published.Select(
                (errors, order) =>
                    new PaperRow(Invariant($"{net}-{order}"), Invariant($"{Spec(net)},order={order}{options}"), errors)
            ),
        ];

    private static LoadSeries Simulate(LoadSeries profile, int seed)
    {
        var simulator = new CustomerSimulator(
            CleanHistory.Whole(new History(profile, profile.Count)).Filled.ToArray(),
            new() { Seed = seed }
        );
        var random = new SeededRandom(SeededRandom.Derive(seed, PriceStream));
        double[] prices =
        [
            .. Enumerable.Range(0, profile.Count).Select(_ => double.Lerp(LeastPrice, MostPrice, random.NextDouble())),
        ];
        return new(profile.Grid, [.. prices.Select(price => simulator.Step(price))], [new(KnownInput.Price, prices)])
        {
            Name = profile.Name,
            Unit = LoadUnit.Parse("MW"),
        };
    }

    private static double[] Score(Predictions result) =>
        [result.Scored.Mape(), Statistics.Moments(Percentages(result)).Deviation];

    private static double[] Percentages(Predictions result) =>
        [
            .. result
                .Scored.Where(point => point.Actual != 0)
                .Select(point => 100 * Math.Abs(point.Error / point.Actual)),
        ];

    private static Chart[] DrawHistory(LoadSeries customers)
    {
        var hours = Positions.Times(customers.Grid, Enumerable.Range(0, HoursDrawn));
        Axis time = LoadCharts.TimeAxis(customers.Grid),
            power = LoadCharts.LoadAxis(customers);
        return
        [
            new Chart(
                "The simulated history (Figure 3)",
                time,
                power,
                [LoadCharts.Readings(customers, 0, customers.Count)]
            ),
            new Chart(
                "Its first week, with the price",
                time,
                power,
                [
                    new Line("Load", hours, customers.Values[..HoursDrawn].ToArray()) { Colour = Colour.Ink },
                    new Line("Price", hours, customers.Inputs[0].Values[..HoursDrawn])
                    {
                        Colour = Colour.Orange,
                        Steps = true,
                        OnSecondAxis = true,
                    },
                ]
            )
            {
                Y2 = new("Price ($/MWh)"),
            },
        ];
    }

    private static Chart Violins(Predictions[] results) =>
        new(
            "Errors in the test (Figure 4)",
            new(),
            new("Absolute error (%)") { FromZero = true },
            [.. results.Select(result => new Violin(result.Name, Percentages(result)))]
        );
}
