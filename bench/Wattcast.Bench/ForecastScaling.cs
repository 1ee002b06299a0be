using Wattcast.Samples;

namespace Wattcast.Bench;

/// <summary>Whether the time and memory of a forecast grow faster than its rows.</summary>
internal static class ForecastScaling
{
    private const int ThreeYears = 1096;

    public static void Run(string[] toolOptions)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("wattcast-bench-");
        try
        {
            Console.WriteLine($"{"rows", 10} {"seconds", 10} {"peak MB", 10}");
            ToolRun small = Measure(ThreeYears, folder.FullName, toolOptions),
                large = Measure(10 * ThreeYears, folder.FullName, toolOptions);
            Console.WriteLine(
                $"{"x10", 10} {$"x{large.Seconds / small.Seconds:F2}", 10} "
                    + $"{$"x{large.Megabytes / small.Megabytes:F2}", 10}"
            );
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static ToolRun Measure(int days, string folder, string[] toolOptions)
    {
        string input = Path.Combine(folder, "load.csv");
        using (StreamWriter file = File.CreateText(input))
            GeneratedOffice.Write(file, days);
        ToolRun run = ToolRun.Measure([
            "forecast",
            input,
            "--out",
            Path.Combine(folder, "forecast.csv"),
            .. toolOptions,
        ]);
        Console.WriteLine($"{24 * days, 10:N0} {run.Seconds, 10:F1} {run.Megabytes, 10:F0}");
        return run;
    }
}
