using System.Globalization;
using NodaTime;
using Wattcast.Catalogue;
using Wattcast.Ensembles.Seasons;
using Wattcast.Ensembles.Weather;
using Wattcast.Models.Structural;
using Wattcast.Series;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Release;

/// <summary>
/// Model files of each format, with each kind of predictor that it brought, trained on a generated series. They are
/// never written again.
/// </summary>
public class SavedModelFixtureTests
{
    private const int DaysTrainedOn = 110;

    public static TheoryData<string, int> Families =>
        new()
        {
            { "auto", 24 },
            { "last-week", 6 },
            { "profile", 6 },
            { "ridge", 24 },
            { "boost:trees=10", 6 },
            { "dense:units=4,members=1", 6 },
            { "global:units=4,members=1", 6 },
            { "arima", 6 },
            { "mlp:units=4", 6 },
            { "rnn:units=3,dense=4", 6 },
            { "gru:units=3,dense=4", 6 },
            { "peephole-lstm:units=3,variant=full-gate-recurrence", 6 },
            { "conv-rnn:units=3x2,filters=2,window=12", 6 },
            { "cnn:window=16,dense=4", 6 },
            { "seq2seq:units=3", 6 },
            { "svr:samples=30", 6 },
            { "fcrbm:units=3,factors=3", 6 },
            { "lstm-elm:units=4,stack=mlp,lstm.dense=4", 6 },
            { "response:net=lstm,units=3,anchor=yes", 24 },
        };

    [Theory]
    [MemberData(nameof(Families))]
    public void It_opens_takes_in_newer_readings_and_forecasts_as_it_did(string spec, int stepHours) =>
        Check(format: 1, spec, stepHours);

    [Theory]
    [InlineData("pretrained", 1)]
    [InlineData("global:units=4,members=1", 6)]
    [InlineData("dbn:units=4x3,pretrain=50", 6)]
    public void So_does_one_of_format_2(string spec, int stepHours) => Check(format: 2, spec, stepHours);

    [Theory]
    [InlineData(DaysTrainedOn)]
    [InlineData(400)]
    public void So_do_averaged_networks_with_the_fine_calendar(int days) =>
        Check($"models-2/seq2seq-{days}", "seq2seq:units=3,members=2,calendar=fine", Horizon.Hours(48), daysMore =>
            Series(days + daysMore, 6)
        );

    [Fact]
    public void So_does_a_whole_auto_with_solar_and_a_long_horizon()
    {
        Check("models-2/auto", "auto", Horizon.Days(40), daysMore => Sunny(Series(400 + daysMore, 6)));

        string content = File.ReadAllText(Snapshot.PathOf("models-2/auto.wattcast"));
        string[] kinds =
        [
            StructuralPredictor.Kind,
            WeatherAwarePredictor.Kind,
            SolarAwarePredictor.Kind,
            LongRangePredictor.Kind,
        ];
        Assert.All(kinds, kind => Assert.Contains(kind, content, StringComparison.Ordinal));
    }

    [Fact]
    public void So_does_a_response_to_price_levels()
    {
        Check("models-2/response", "response:net=linear", Horizon.Hours(48), daysMore =>
            InLevels(Series(DaysTrainedOn + daysMore, 6))
        );

        Assert.Contains(
            "equivalents",
            File.ReadAllText(Snapshot.PathOf("models-2/response.wattcast")),
            StringComparison.Ordinal
        );
    }

    private static void Check(int format, string spec, int stepHours) =>
        Check($"models-{format}/{spec.Split(':')[0]}", spec, Horizon.Hours(48), daysMore =>
            Series(DaysTrainedOn + daysMore, stepHours)
        );

    private static void Check(string name, string spec, Horizon horizon, Func<int, LoadSeries> withMoreDays)
    {
        string path = Snapshot.PathOf(name);
        double[] Forecast() => ModelFile.Load(path + ".wattcast").Forecast(withMoreDays(9)).Numbers();
        if (Snapshot.IsWriting && !File.Exists(path + ".wattcast"))
        {
            ModelFile.Save(
                ModelCatalogue
                    .Create(spec)
                    .Fit(withMoreDays(0), horizon, cancellationToken: TestContext.Current.CancellationToken),
                path + ".wattcast"
            );
            File.WriteAllLines(
                path + ".txt",
                Forecast().Select(value => value.ToString("F4", CultureInfo.InvariantCulture))
            );
        }
        Assert.Equal(
            File.ReadLines(path + ".txt").Select(line => double.Parse(line, CultureInfo.InvariantCulture)),
            Forecast(),
            (a, b) => Math.Abs(a - b) < 0.1
        );
    }

    /// <summary>With a solar roof, and irradiance in place of the price.</summary>
    private static LoadSeries Sunny(LoadSeries site)
    {
        KnownInput air = site.Inputs.Single(input => input.Name == KnownInput.Temperature);
        double[] sun =
        [
            .. air.Values.Select((_, index) => index % 4 is 1 or 2 ? 100.0 + index / 4 * (index / 4) % 701 : 0),
        ];
        return site.Changed((index, load) => load - sun[index] / 12) with { Inputs = [air, new("irradiance", sun)] };
    }

    /// <summary>With three prices, of which the cheapest does more than its share.</summary>
    private static LoadSeries InLevels(LoadSeries site)
    {
        double[] prices =
        [
            .. Enumerable
                .Range(0, site.Count + 8)
                .Select(index =>
                    (index * index % 23) switch
                    {
                        < 3 => 4.0,
                        > 15 => 60,
                        _ => 12,
                    }
                ),
        ];
        return site.Changed((index, load) => load + 120 / prices[index]) with
        {
            Inputs = [new(KnownInput.Price, prices)],
        };
    }

    private static LoadSeries Series(int days, int stepHours)
    {
        int perDay = 24 / stepHours;
        double[] Column(Func<int, double> value) => [.. Enumerable.Range(0, (days + 3) * perDay).Select(value)];
        double[] temperature = Column(index => 10 + 5 * Math.Sin(index / 3.7)),
            price = Column(index => 30 + index * index % 17);
        double[] load = Column(index =>
            100
            + 9 * (index % perDay)
            - 15 * (index / perDay % 7 / 5)
            - temperature[index]
            - price[index] / 2
            + index * 7919 % 13 / 3.0
        );
        return new(
            Instant.FromUtc(2024, 1, 1, 0, 0),
            Duration.FromHours(stepHours),
            DateTimeZone.Utc,
            load[..(days * perDay)],
            new Dictionary<string, double[]> { ["temperature"] = temperature, ["price"] = price }
        );
    }
}
