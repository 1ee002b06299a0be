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
        RowsPerMeter = 100_000;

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
            Write(path);
            Console.WriteLine($"{"", 10} {"seconds", 10} {"CPU s", 10} {"peak MB", 10}");
            double[] ours = Measure("Wattcast", "dotnet", typeof(ReadingSpeed).Assembly.Location, "reading", path);
            double[] peer = Measure(
                "pandas",
                "/usr/bin/python3",
                Path.Combine(AppContext.BaseDirectory, "pandas_reading.py"),
                path
            );
            if (ours[3] != peer[3] || Math.Abs(ours[4] / peer[4] - 1) > 1e-9)
                throw new InvalidOperationException("The two read different loads.");
            Console.WriteLine(
                $"{"ratio", 10} {peer[0] / ours[0], 10:F1} {peer[1] / ours[1], 10:F1} {peer[2] / ours[2], 10:F1}"
            );
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static void Write(string path)
    {
        using FileStream file = File.Create(path);
        var table = TableWriter.Create(
            file,
            TableFormat.Csv,
            [TableColumn.Time("time"), TableColumn.Text("series"), TableColumn.Number("load")]
        );
        DateTimeZone zone = DateTimeZoneProviders.Tzdb["Europe/Berlin"];
        OffsetDateTime[] times =
        [
            .. Enumerable
                .Range(0, RowsPerMeter)
                .Select(row =>
                    (Instant.FromUtc(2022, 1, 1, 0, 0) + Duration.FromMinutes(15L * row))
                        .InZone(zone)
                        .ToOffsetDateTime()
                ),
        ];
        var random = new Random(1);
        foreach (string meter in Enumerable.Range(0, Meters).Select(number => $"meter-{number:000}"))
        {
            foreach (OffsetDateTime time in times)
            {
                table.Time(time);
                table.Text(meter);
                table.Number(random.Next(100_000) / 1000.0);
                table.EndRow();
            }
        }
        table.Complete();
    }

    /// <summary>Builds and keeps every series, and prints what the pandas script prints.</summary>
    private static void Read(string path)
    {
        var (clock, cpu) = (Stopwatch.StartNew(), Environment.CpuUsage.TotalTime);
        using LoadTable table = LoadFile.Open([path], new());
        LoadSeries[] all = [.. Enumerable.Range(0, table.Names.Count).Select(table.Series)];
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

    private static double[] Measure(string name, string program, params string[] arguments)
    {
        using Process reader = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true }
        )!;
        string last = reader.StandardOutput.ReadToEnd().Trim().Split('\n')[^1];
        double[] figures = Array.ConvertAll(last.Split(' '), text => double.Parse(text, CultureInfo.InvariantCulture));
        Console.WriteLine($"{name, 10} {figures[0], 10:F1} {figures[1], 10:F1} {figures[2], 10:F0}");
        return figures;
    }
}
