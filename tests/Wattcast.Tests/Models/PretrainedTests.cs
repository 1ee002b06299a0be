using CsCheck;
using NodaTime;
using Wattcast.Archives;
using Wattcast.Catalogue;
using Wattcast.Ensembles;
using Wattcast.Models;
using Wattcast.Models.Pretrained;
using Wattcast.Models.Pretrained.Inputs;
using Wattcast.Neural;
using Wattcast.Neural.Analogs;
using Wattcast.Numerics;
using Wattcast.Series;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Models;

public sealed class PretrainedTests : IDisposable
{
    private readonly string path = Path.Combine(Path.GetTempPath(), $"{Guid.NewGuid()}.wattcast");

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    private static Model Pretrained => ModelCatalogue.Create("pretrained");

    public void Dispose() => File.Delete(path);

    [Theory]
    [InlineData(1, 3, "2h")]
    [InlineData(7, 10, "1d")]
    [InlineData(15, 21, "14d")]
    [InlineData(300, 60, "2d")]
    [InlineData(1440, 70, "14d")]
    public void It_serves_any_step_and_horizon(int minutes, int days, string horizon)
    {
        static double Shape(LocalDateTime time) =>
            Generated.Office(time.Date.At(new LocalTime(13, 0))) + 10 * Math.Sin(time.Hour * Math.Tau / 24);
        Assert.InRange(
            Pretrained
                .Forecast(Generated.Series(days, Shape, minutes, end: "2025-06-05T00:00"), horizon)
                .PercentOff(Shape),
            0,
            8
        );
    }

    [Fact]
    public void It_learns_the_effect_of_temperature_from_the_site_in_any_unit()
    {
        var random = new Random(5);
        double[] daily = [.. Enumerable.Range(0, 43).Select(_ => 14 * random.NextDouble())];
        Forecast With(double tomorrow, double slope, Func<double, double> unit)
        {
            daily[^1] = tomorrow;
            LoadSeries series = Generated.Series(42).Changed((index, load) => load + slope * (7 - daily[index / 24]));
            double[] temperature = [.. Enumerable.Range(0, 43 * 24).Select(hour => unit(daily[hour / 24]))];
            return Pretrained.Forecast(series with { Inputs = [new(KnownInput.Temperature, temperature)] });
        }

        double Rise(double slope) =>
            With(3, slope, c => c).Zip(With(11, slope, c => c), (cold, mild) => cold.Value - mild.Value).Average();
        Assert.InRange(Rise(3), 20, 28);
        Assert.InRange(Rise(-3), -28, -20);
        Assert.InRange(Rise(0), -2, 2);
        Assert.Equal(With(3, 3, c => c).Numbers(), With(3, 3, c => 1.8 * c + 32).Numbers(), (a, b) =>
            Math.Abs(a - b) < 0.05
        );
    }

    [Fact]
    public void Years_of_history_help_it_with_the_coming_season()
    {
        static double Shape(LocalDateTime time) =>
            Generated.Office(time) + 60 * Math.Max(0, Math.Cos(Math.Tau * (time.DayOfYear - 15) / 365));
        double Off(int days) =>
            Pretrained.Forecast(Generated.Series(days, Shape, end: "2025-10-15T00:00"), "28d").PercentOff(Shape);
        Assert.InRange(Off(800), 0, 0.95 * Off(60));
    }

    [Fact]
    public void A_sample_is_finite_and_reads_no_load_from_its_origin_on()
    {
        var layout = new AnalogLayout(PretrainedNetwork.UsualSpec);
        AnalogSample sample = new AnalogNetwork(
            new Workspace(new Parameters(layout), null, 16),
            layout.Spec,
            Vectors.Widest
        )[0];
        Gen.Select(Gen.Int[0, 3].Select(rank => new[] { 1, 5, 24, 48 }[rank]), Gen.Int[1, 420], Gen.Int[0, 30], Gen.Int)
            .ForAll(
                (slots, days, ahead, seed) =>
                {
                    var random = new Random(seed);
                    int total = days + ahead + 4;
                    float[] Noise(double missing) =>
                        [
                            .. Enumerable
                                .Range(0, total * slots)
                                .Select(_ => random.NextDouble() < missing ? float.NaN : random.Next(-50, 100)),
                        ];
                    DayType[] types =
                    [
                        .. Enumerable.Range(0, total).Select(_ => (DayType)Math.Max(0, random.Next(-5, 4))),
                    ];
                    var series = new ClockSeries(slots, 19_000, types, Noise(0.1))
                    {
                        Temperature = Noise(0.05),
                        Irradiance = seed % 2 == 0 ? Noise(0.05) : null,
                    };
                    int origin = 1 + random.Next(days * slots);
                    int position = origin + ahead * slots + random.Next(slots);
                    series.Load[origin - 1] = 1;
                    float[] Written(ClockSeries site)
                    {
                        var target = new Target(new Origin(new SiteContext(site), origin), position);
                        Assert.Equal(TargetFeatures.Count, TargetFeatures.Write(target, sample.Features));
                        AnalogWriter.Write(target, sample.Analogs);
                        AnalogSet set = sample.Analogs;
                        return
                        [
                            .. sample.Features,
                            .. set.Outcomes,
                            .. set.Mask,
                            .. Enumerable.Range(0, set.Keys).SelectMany(key => set.Key(key).ToArray()),
                            .. Enumerable
                                .Range(0, set.Columns - AnalogSet.FirstCovariate)
                                .SelectMany(covariate => set.Covariate(covariate).ToArray()),
                        ];
                    }

                    float[] written = Written(series);
                    Assert.All(written, value => Assert.True(float.IsFinite(value)));
                    Assert.Equal(
                        written,
                        Written(series with { Load = [.. series.Load.Select((load, at) => at < origin ? load : 1e6f)] })
                    );
                },
                cases: 150
            );
    }

    [Fact]
    public void Tuning_lowers_the_error_and_threads_do_not_change_it()
    {
        static double Shape(LocalDateTime time) => Generated.Office(time);
        History history = Generated.Series(200, Shape, noise: 0.1).Whole();
        var task = new TrainingTask(Horizon.Hours(24), 24, new FitOptions(), Token);
        var layout = new AnalogLayout(
            PretrainedNetwork.UsualSpec with
            {
                Width = 16,
                Hidden = 16,
                Rounds = 1,
                Heads = 1,
            }
        );
        var untrained = new PretrainedNetwork(layout, layout.Draw(new SeededRandom(1)));
        double Error(PretrainedNetwork network) =>
            new PretrainedPredictor(network, 24)
                .Predict(history)
                .Values.Select(
                    (value, lead) => Math.Abs(value - Shape(history.TimeAt(history.Count + lead).LocalDateTime))
                )
                .Average();

        var tuning = new FineTuning(60, Rate: 0.01);
        PretrainedNetwork tuned = tuning.Tune(untrained, [history], task with { Threads = 1 });
        Assert.InRange(Error(tuned), 0, 0.6 * Error(untrained));
        Assert.Equal(tuned.Stored, tuning.Tune(untrained, [history], task with { Threads = 2 }).Stored);
    }

    [Fact]
    public void A_file_keeps_the_weights_once_however_many_models_use_them()
    {
        FittedModel fitted = Pretrained.Fit(Generated.Series(3), Horizon.Hours(6), null, Token);
        using (FileStream stream = File.Create(path))
        {
            var writer = new ModelFileWriter(stream);
            writer.Add("first", EncodedModel.Of(fitted));
            writer.Add("second", EncodedModel.Of(fitted));
            writer.Complete();
        }
        using var saved = new SavedModels(path);
        Assert.Equal(["first", "second"], saved.Series);
        Assert.InRange(new FileInfo(path).Length / (double)BaseWeights.Shipped.Bytes.Length, 1, 1.2);
    }

    [Fact]
    public void A_saved_model_forecasts_with_its_own_weights_and_not_the_shipped_ones()
    {
        // The fixture's weights are a small network's, which no release has shipped.
        string fixture = Release.Snapshot.PathOf("models-2/other-weights.wattcast");
        var layout = new AnalogLayout(
            PretrainedNetwork.UsualSpec with
            {
                Width = 8,
                Hidden = 8,
                Rounds = 1,
                Heads = 1,
            }
        );
        var other = new PretrainedNetwork(layout, layout.Draw(new SeededRandom(7)));
        LoadSeries series = Generated.Series(5);
        if (Release.Snapshot.IsWriting && !File.Exists(fixture))
        {
            var model = new PretrainedModel { Weights = BaseWeights.Open(StateCodec.Encode(other.Save())) };
            ModelFile.Save(
                new Operational("pretrained", model, quantiles: true).Fit(series, Horizon.Hours(6), null, Token),
                fixture
            );
        }
        Assert.Equal(
            new PretrainedPredictor(other, 6).Predict(series.Whole()).Values,
            ModelFile.Load(fixture).Forecast(series).Select(point => point.Value)
        );
    }

    [Fact]
    public void The_shipped_weights_are_small_enough() =>
        Assert.InRange(BaseWeights.Shipped.Bytes.Length, 1, 8_000_000);
}
