using System.Diagnostics;
using System.Globalization;
using NodaTime;
using Wattcast.Files;
using Wattcast.Series;

namespace Wattcast.Bench;

/// <summary>Ten million tidy rows, read by Wattcast and by pandas, each in a new process that times itself.</summary>
internal static class ReadingSpeed
{
    private const int Meters = 100,
        RowsPerMeter = 100_000,
        Runs = 3,
        MostRepeatedSeconds = 30;

    public static void Run(string[] arguments)
    {
        if (arguments is [string given])
        {
            Read(given);
            return;
        }
        DirectoryInfo folder = Directory.CreateTempSubdirectory("wattcast-bench-");
        try
        {
            string path = Path.Combine(folder.FullName, "load.csv");
            foreach (bool hasOffsets in new[] { false, true })
            {
                Write(path, hasOffsets);
                Console.WriteLine(
                    $"{(hasOffsets ? "offsets" : "plain"), -10} {"seconds", 10} {"CPU s", 10} {"peak MB", 10}"
                );
                Compare(path);
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static void Compare(string path)
    {
        double[] ours = Measure("Wattcast", "dotnet", typeof(ReadingSpeed).Assembly.Location, "reading", path);
        string script = Path.Combine(AppContext.BaseDirectory, "pandas_reading.py");
        double[] peer = Measure("pandas", "/usr/bin/python3", script, path);
        if (ours[3] != peer[3] || Math.Abs(ours[4] / peer[4] - 1) > 1e-9)
            throw new InvalidOperationException("The two read different loads.");
        Console.WriteLine(
            $"{"ratio", 10} {peer[0] / ours[0], 10:F1} {peer[1] / ours[1], 10:F1} {peer[2] / ours[2], 10:F1}"
        );
    }

    private static void Write(string path, bool hasOffsets)
    {
        DateTimeZone zone = hasOffsets ? DateTimeZoneProviders.Tzdb["Europe/Berlin"] : DateTimeZone.Utc;
        string pattern = hasOffsets ? "uuuu-MM-dd'T'HH:mm:sso<m>" : "uuuu-MM-dd HH:mm:ss";
        string[] times =
        [
            .. Enumerable
                .Range(0, RowsPerMeter)
                .Select(row => (Instant.FromUtc(2022, 1, 1, 0, 0) + Duration.FromMinutes(15L * row)).InZone(zone))
                .Select(time => time.ToString(pattern, CultureInfo.InvariantCulture)),
        ];
        using var file = new StreamWriter(path) { NewLine = "\n" };
        file.WriteLine("time,series,load");
        var random = new Random(1);
        foreach (string meter in Enumerable.Range(0, Meters).Select(number => $"meter-{number:000}"))
        {
            foreach (string time in times)
                file.WriteLine(FormattableString.Invariant($"{time},{meter},{random.Next(100_000) / 1000.0}"));
        }
    }

    /// <summary>Builds and keeps every series, and prints what the pandas script prints.</summary>
    private static void Read(string path)
    {
        var (clock, cpu) = (Stopwatch.StartNew(), Environment.CpuUsage.TotalTime);
        IReadOnlyList<LoadSeries> all = LoadFile.ReadAll(path);
        using var self = Process.GetCurrentProcess();
        Console.WriteLine(
            string.Join(
                ' ',
                clock.Elapsed.TotalSeconds,
                (Environment.CpuUsage.TotalTime - cpu).TotalSeconds,
                self.PeakWorkingSet64 / 1048576.0,
                all.Sum(series => series.Count),
                all.Sum(series => series.Values.ToArray().Sum())
            )
        );
    }

    /// <summary>The run with the median time.</summary>
    private static double[] Measure(string name, string program, params string[] arguments)
    {
        List<double[]> runs = [RunOnce(program, arguments)];
        while (runs.Count < Runs && runs[0][0] < MostRepeatedSeconds)
            runs.Add(RunOnce(program, arguments));
        double[] figures = runs.OrderBy(run => run[0]).ElementAt(runs.Count / 2);
        Console.WriteLine($"{name, 10} {figures[0], 10:F2} {figures[1], 10:F2} {figures[2], 10:F0}");
        return figures;
    }

    private static double[] RunOnce(string program, string[] arguments)
    {
        using Process reader = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true }
        )!;
        string last = reader.StandardOutput.ReadToEnd().Trim().Split('\n')[^1];
        return Array.ConvertAll(last.Split(' '), text => double.Parse(text, CultureInfo.InvariantCulture));
    }
}
