using CsCheck;
using Wattcast.Evaluation;
using Wattcast.Files;
using Wattcast.Preparation;
using Wattcast.Preparation.Features;
using Wattcast.Preparation.Windows;
using Wattcast.Series;
using Wattcast.Tests.Cli;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Sites;

public class WeatherTests
{
    private const int Days = 40;
    private static readonly double[] Truth = Wander(1, (Days + 4) * 24);
    private static readonly LoadSeries Load = Generated
        .Series(Days)
        .Changed((index, load) => 100 + load + 5 * Truth[index])
        .WithPrices();

    public static TheoryData<string> Names => QuickModels.Names;

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("00:00,3|03:00,6", new[] { 3.0, 4, 5, 6, 6, 6 })]
    [InlineData("00:00,1|00:30,3|01:00,5|01:30,9", new[] { 2.0, 7 })]
    [InlineData("00:00Z,1|01:00Z,2", new[] { double.NaN, double.NaN, 1, 2 })]
    public void A_file_is_brought_to_the_grid_on_the_clock_of_the_site(string rows, double[] expected)
    {
        using var tool = new Tool();
        File.WriteAllLines(
            tool.PathOf("w.csv"),
            ["time,Temperature", .. rows.Split('|').Select(row => $"2025-06-03T{row}")]
        );
        Assert.Equal(
            expected,
            Generated.Series(1, zone: "Europe/Berlin").WithWeather(tool.PathOf("w.csv"), Token).Inputs[0].Values
        );
    }

    [Fact]
    public void An_origin_sees_what_a_plain_search_finds() =>
        Gen.Select(Gen.Int[0, 30], Gen.Int[0, 30], Gen.Int[0, 12])
            .Array[1, 8]
            .ForAll(
                drawn =>
                {
                    Vintage[] issues =
                    [
                        .. drawn
                            .OrderBy(each => each.Item1)
                            .Select(
                                (each, rank) =>
                                    new Vintage(
                                        each.Item1,
                                        each.Item2,
                                        [
                                            .. Enumerable
                                                .Range(0, each.Item3)
                                                .Select(at => at == 3 ? double.NaN : 100 * rank + at),
                                        ]
                                    )
                            ),
                    ];
                    var values = new double[40];
                    for (int origin = 0; origin < 32; origin++)
                    {
                        new Vintages(issues).Read(origin, 5, values);
                        Assert.Equal(
                            Enumerable
                                .Range(5, 40)
                                .Select(index =>
                                    issues
                                        .Where(issue =>
                                            issue.Known <= origin && index >= issue.First && index < issue.End
                                        )
                                        .Select(issue => issue.Values[index - issue.First])
                                        .LastOrDefault(double.IsFinite, double.NaN)
                                ),
                            values
                        );
                    }
                },
                cases: 50
            );

    [Theory]
    [MemberData(nameof(Names))]
    public void Later_issues_change_nothing_at_an_origin(string name)
    {
        const int Known = 24 * 24,
            Delay = 6;
        double[] Numbers(LoadSeries load)
        {
            var history = new History(load, Known, Delay);
            return QuickModels
                .Create(name)
                .Fit(history, Horizon.Hours(24), new() { Threads = 1 }, Token)
                .Forecast(history, Horizon.Hours(24))
                .Numbers();
        }
        Assert.Equal(Numbers(Issued(1)), Numbers(Issued(1, corruptAfter: Known + Delay)));
    }

    [Theory]
    [InlineData("features")]
    [InlineData("window")]
    [InlineData("decoder")]
    public void A_training_row_sees_only_the_issues_of_its_own_origin(string kind)
    {
        const int End = 480,
            Delay = 6;
        var sound = new History(Issued(1), Load.Count, Delay);
        var layout = WindowLayout.For(new() { Window = 48, Decodes = kind == "decoder" }, sound, 24);
        float[] Row(int corruptAfter)
        {
            var clean = CleanHistory.Whole(new History(Issued(1, corruptAfter), Load.Count, Delay));
            if (kind == "features")
                return new FeatureBuilder(FeatureSet.For(sound, 24), clean)
                    .Build([new OriginLeads(End, [0, 23])])
                    .Values;
            var row = new float[layout.InputSize];
            new WindowReader(layout, clean).ReadInput(End, row);
            return row;
        }
        Assert.Equal(Row(int.MaxValue), Row(End + Delay));
        Assert.NotEqual(Row(int.MaxValue), Row(End + Delay - 1));
    }

    [Theory]
    [InlineData("ridge")]
    [InlineData("elm")]
    [InlineData("response")]
    public void Errors_in_the_weather_forecasts_widen_the_bands(string name)
    {
        double Width(double error) =>
            QuickModels
                .Create(name)
                .Forecast(Issued(error))
                .Average(point => point.Quantile(0.9) - point.Quantile(0.1));
        Assert.InRange(Width(1) / Width(0), 1.15, 100);
    }

    [Fact]
    public void A_backtest_says_which_weather_it_used()
    {
        using var tool = new Tool();
        File.WriteAllLines(
            tool.PathOf("w.csv"),
            [
                "issued,time,temperature",
                .. from day in Enumerable.Range(0, Days)
                from index in Enumerable.Range(24 * day, 72)
                select FormattableString.Invariant(
                    $"{TimeText.Iso(Load.TimeAt(24 * day))},{TimeText.Iso(Load.TimeAt(index))},{Truth[index]}"
                ),
            ]
        );
        string Notes(LoadSeries load) =>
            string.Concat(
                Backtest.Run(QuickModels.Create("ridge"), load, null, Token).Notices.Select(notice => notice.Message)
            );
        string issued = Notes(Load.WithWeather(tool.PathOf("w.csv"), Token));
        Assert.Contains("had been issued by then", issued);
        Assert.DoesNotContain("observed", issued);
        Assert.Contains("If that was observed", Notes(Load.With(new(KnownInput.Temperature, Truth), [])));
    }

    // Issued at 06:00 each day: right about the day before, and off by so much after.
    private static LoadSeries Issued(double error, int corruptAfter = int.MaxValue) =>
        Load.With(
            KnownInput.Issued(
                KnownInput.Temperature,
                new([
                    .. from day in Enumerable.Range(0, Days)
                    let known = 24 * day + 6
                    let first = Math.Max(0, known - 24)
                    let off = Wander(100 + day, 96)
                    select new Vintage(
                        known,
                        first,
                        [
                            .. Enumerable
                                .Range(first, 96)
                                .Select(index =>
                                    known > corruptAfter
                                        ? 999
                                        : Truth[index] + (index < known ? 0 : error * off[index - first])
                                ),
                        ]
                    ),
                ])
            ),
            []
        );

    private static double[] Wander(int seed, int count)
    {
        var random = new Random(seed);
        double value = 0;
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ => value = 0.95 * value + MathNet.Numerics.Distributions.Normal.Sample(random, 0, 1.5)),
        ];
    }
}
