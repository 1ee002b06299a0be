using NodaTime;
using Wattcast.Ensembles;
using Wattcast.Models;
using Wattcast.Series;

namespace Wattcast.Cli.Batches;

/// <summary>
/// Most of a pretrained forecast's time goes on compiling its code. A spare thread gets that done while the file is
/// read, by forecasting a few made-up days.
/// </summary>
internal static class WarmUp
{
    // Enough days of errors to reach the code for measured bands.
    private const int Days = 10;

    /// <summary>Nearly every command needs these, and they can be loaded while its arguments are parsed.</summary>
    public static void LoadTables()
    {
        static void Load() => _ = (DateTimeZoneProviders.Tzdb.Ids, Bands.Levels.Length, Countries.Codes);
        new Thread(Load) { IsBackground = true, Name = "Wattcast tables" }.Start();
    }

    public static void Start(Model model, int threads)
    {
        if (threads > 1 && model.Interim is { } network)
            new Thread(() => Forecast(network)) { IsBackground = true, Name = "Wattcast warm-up" }.Start();
    }

    private static void Forecast(Model network)
    {
        double[] wave = [.. Enumerable.Range(0, (Days + 1) * 24).Select(hour => 2 + Math.Sin(hour))];
        var inputs = new Dictionary<string, double[]> { [KnownInput.Temperature] = wave };
        var load = new LoadSeries(
            NodaConstants.UnixEpoch,
            Duration.FromHours(1),
            DateTimeZone.Utc,
            wave[..(Days * 24)],
            inputs
        );
        var options = new FitOptions { Threads = 1, ForThisSeriesOnly = true };
        new Operational(network.Name, network, quantiles: true).Fit(load, Horizon.Hours(24), options).Forecast(load);
    }
}
