using System.Globalization;
using MathNet.Numerics.Distributions;
using NodaTime;
using Wattcast.Series;

namespace Wattcast.Bench.Fleets;

/// <summary>
/// Whether time and memory follow the size of a fleet, and how many meters a second a saved model forecasts.
/// </summary>
internal static class FleetScaling
{
    private const int Hours = 8 * 7 * 24,
        TrainedOn = 200;

    public static void Run(string[] arguments)
    {
        int[] sizes =
        [
            .. arguments
                .Where(word => word != "--by-time")
                .Select(word => int.Parse(word, CultureInfo.InvariantCulture)),
        ];
        DirectoryInfo folder = Directory.CreateTempSubdirectory("wattcast-bench-");
        try
        {
            string input = Path.Combine(folder.FullName, "fleet.csv"),
                model = Path.Combine(folder.FullName, "fleet.wattcast");
            string[] forecast =
            [
                "forecast",
                input,
                "--zone",
                "Europe/Berlin",
                "--out",
                Path.Combine(folder.FullName, "forecast.csv"),
            ];
            Write(input, TrainedOn, byTime: false);
            ToolRun.Measure("train", input, "--zone", "Europe/Berlin", "--model", "global", "--out", model);
            Console.WriteLine(
                $"{"model", -8} {"meters", 8} {"seconds", 8} {"CPU s", 8} {"peak MB", 8} "
                    + $"{"meters/s", 9} {"x time", 7} {"x memory", 9}"
            );
            Dictionary<string, ToolRun> smaller = [];
            foreach (int meters in sizes is [] ? [200, 2000, 20_000] : sizes)
            {
                Write(input, meters, arguments.Contains("--by-time"));
                foreach (
                    (string name, string[] options) in new[] { ("auto", []), ("global", new[] { "--model", model }) }
                )
                {
                    ToolRun run = ToolRun.Measure([.. forecast, .. options]);
                    ToolRun? last = smaller.GetValueOrDefault(name);
                    Console.WriteLine(
                        $"{name, -8} {meters, 8:N0} {run.Seconds, 8:F1} {run.CpuSeconds, 8:F1} "
                            + $"{run.Megabytes, 8:F0} {meters / run.Seconds, 9:N0} "
                            + $"{run.Seconds / last?.Seconds, 7:F1} {run.Megabytes / last?.Megabytes, 9:F1}"
                    );
                    smaller[name] = run;
                }
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>Meters that do not exist: each has its own size, time of peak and weekend, and noise.</summary>
    private static void Write(string path, int meters, bool byTime)
    {
        var random = new Random(meters);
        var grid = new TimeGrid(
            Instant.FromUtc(2025, 4, 6, 22, 0),
            Duration.FromHours(1),
            DateTimeZoneProviders.Tzdb["Europe/Berlin"]
        );
        string[] stamps =
        [
            .. Enumerable.Range(0, Hours).Select(hour => TimeText.Iso(grid.Zoned(hour).ToOffsetDateTime())),
        ];
        (double Size, double Peak, double Weekend)[] habits =
        [
            .. Enumerable
                .Range(0, meters)
                .Select(_ => (LogNormal.Sample(random, 3, 1), 9 + 11 * random.NextDouble(), 0.3 + random.NextDouble())),
        ];
        using var file = new StreamWriter(path, append: false, System.Text.Encoding.ASCII, 1 << 16);
        file.Write("time,series,load\n");
        for (long row = 0; row < (long)meters * Hours; row++)
        {
            (long meter, long hour) = byTime ? (row % meters, row / meters) : (row / Hours, row % Hours);
            (double size, double peak, double weekend) = habits[meter];
            double busy = (1 + Math.Cos(Math.Tau * (hour - peak) / 24)) * (hour / 24 % 7 >= 5 ? weekend : 1);
            file.Write(
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"{stamps[hour]},m{meter},{(decimal)(long)(1000 * size * (1 + busy) * (0.83 + 0.34 * random.NextDouble())) / 1000}\n"
                )
            );
        }
    }
}
