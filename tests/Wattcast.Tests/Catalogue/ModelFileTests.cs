using Wattcast.Catalogue;
using Wattcast.Models;
using Wattcast.Series;
using Wattcast.Tests.Cli;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Catalogue;

public sealed class ModelFileTests : IDisposable
{
    private static readonly LoadSeries Office = Generated.Series(30) with { Unit = LoadUnit.Parse("kW") };
    private static readonly FittedModel Fitted = ModelCatalogue
        .Create("lstm:units=2,dense=none,steps=5")
        .Fit(Office, Horizon.Hours(24));

    private readonly Tool tool = new();

    private string Path => tool.PathOf("site.wattcast");

    public void Dispose() => tool.Dispose();

    [Fact]
    public void Any_cut_or_changed_byte_is_refused()
    {
        ModelFile.Save(Fitted, Path);
        byte[] whole = File.ReadAllBytes(Path);
        var random = new Random(1);
        foreach (
            int at in Enumerable
                .Range(0, 30)
                .Concat(Enumerable.Range(whole.Length - 45, 45))
                .Concat(Enumerable.Range(0, 60).Select(_ => random.Next(whole.Length)))
        )
        {
            foreach (
                byte[] broken in new[]
                {
                    whole[..at],
                    [.. whole[..at], (byte)(whole[at] ^ (1 << random.Next(8))), .. whole[(at + 1)..]],
                }
            )
            {
                File.WriteAllBytes(Path, broken);
                Assert.Contains("site.wattcast", Assert.Throws<WattcastException>(() => ModelFile.Load(Path)).Message);
            }
        }
    }

    [Fact]
    public void Wrong_content_behind_a_good_checksum_allocates_little_and_is_refused_or_read()
    {
        byte[] content = EncodedModel.Of(Fitted).ToBytes();
        var random = new Random(2);
        int refused = 0;
        for (int trial = 0; trial < 2000; trial++)
        {
            byte[] changed = [.. content];
            changed[random.Next(2000)] = (byte)random.Next(256);
            long before = GC.GetAllocatedBytesForCurrentThread();
            Exception failure = Record.Exception(() => EncodedModel.Read(changed).ToModel());
            Assert.True(failure is null or InvalidDataException, failure?.ToString());
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 20_000_000);
            refused += failure is null ? 0 : 1;
        }
        Assert.InRange(refused, 500, 2000);
    }

    [Fact]
    public void A_newer_format_is_named_as_such()
    {
        File.WriteAllBytes(Path, [.. "WATTCAST"u8, 99, 0, 0, 0]);
        Assert.Contains("newer Wattcast", Assert.Throws<WattcastException>(() => ModelFile.Load(Path)).Message);
    }

    [Fact]
    public void Data_that_does_not_match_is_refused()
    {
        string Refusal(LoadSeries series, Horizon horizon = null) =>
            Assert.Throws<WattcastException>(() => Fitted.Forecast(series, horizon)).Message;
        Assert.Contains("--step 1h", Refusal(Generated.Series(30, minutes: 30)));
        Assert.Contains("is in MW", Refusal(Office with { Unit = LoadUnit.Parse("MW") }));
        Assert.Contains("--zone UTC", Refusal(Generated.Series(30, zone: "Asia/Tokyo")));
        Assert.Contains("Shorten --horizon", Refusal(Office, Horizon.Hours(25)));
        FittedModel weekly = ModelCatalogue
            .Create("last-week")
            .Fit(Office, Horizon.Hours(24), cancellationToken: TestContext.Current.CancellationToken);
        Assert.Contains(
            "needs the last 7d",
            Assert.Throws<WattcastException>(() => weekly.Forecast(Generated.Series(3))).Message
        );
    }

    [Fact]
    public void Training_and_then_forecasting_gives_what_forecasting_alone_does()
    {
        tool.Write("load.csv", Office with { Name = "a" }, Generated.Series(28, seed: 2) with { Name = "b" });
        Assert.Equal(0, tool.Run("train load.csv --horizon 12h --delay 2h --out site.wattcast").Code);
        Assert.Equal(
            tool.Run("forecast load.csv --horizon 12h --delay 2h").Output,
            tool.Run("forecast load.csv --model site.wattcast").Output
        );
        Assert.Contains("b: auto forecasts 12h ahead", tool.Run("models site.wattcast").Output);

        tool.Write("other.csv", Office with { Name = "c" });
        Assert.Contains("no model for \"c\"", tool.Run("forecast other.csv --model site.wattcast").Errors);
    }

    [Fact]
    public void A_saved_model_is_not_tested_on_readings_that_it_has_seen()
    {
        ModelFile.Save(Fitted, Path);
        tool.Write("load.csv", Generated.Series(40, end: "2025-06-14T00:00"));
        Assert.Contains("flatter", tool.Run("backtest load.csv --model site.wattcast --test-from 2025-06-01").Errors);
        Assert.Equal(0, tool.Run("backtest load.csv --model site.wattcast --test-from 2025-06-04").Code);
    }
}
