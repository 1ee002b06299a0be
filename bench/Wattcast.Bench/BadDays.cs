using System.Globalization;
using System.IO.Compression;
using nietras.SeparatedValues;
using NodaTime;
using NodaTime.Text;
using static System.FormattableString;

namespace Wattcast.Bench;

/// <summary>
/// How wrong auto is on its worst days, on real series with their real changes, and how often it warns.
/// </summary>
internal static class BadDays
{
    private const int HistoryDays = 60;
    private const int TestDays = 280;
    private const int MostSeriesPerSource = 4;
    private const double WorstShare = 0.01;

    public static void Run(string[] arguments)
    {
        if (arguments is not [string corpus, string sources, .. var others])
            throw new ArgumentException("Give the corpus folder, and its sources with commas between.");
        DirectoryInfo folder = Directory.CreateTempSubdirectory("wattcast-bench-");
        try
        {
            Site[] sites = [.. sources.Split(',').SelectMany(source => Cut(corpus, source, folder.FullName))];
            Console.WriteLine(
                $"{sites.Length} series\n| Tool | Days | Mean error | Worst 1% | Over twice the "
                    + "better simple model | Series warned |\n|---|---|---|---|---|---|"
            );
            foreach (string tool in others.Append(ToolRun.BuiltTool))
                Report(tool, [.. sites.AsParallel().AsOrdered().Select(site => Test(tool, site))]);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static void Report(string tool, (Day[] Days, string[] Warnings)[] results)
    {
        Day[] days = [.. results.SelectMany(result => result.Days)];
        double worst = days.Select(day => day.Auto).OrderDescending().Take((int)(WorstShare * days.Length)).Average();
        double twice = 100.0 * days.Count(day => day.Auto > 2 * day.Simple) / days.Length;
        int warned = results.Count(result => result.Warnings.Length > 0);
        Console.WriteLine(
            Invariant($"| {tool} | {days.Length} | {days.Average(day => day.Auto):F1}% | ")
                + Invariant($"{worst:F0}% | {twice:F1}% | {warned} |")
        );
        foreach (string warning in results.SelectMany(result => result.Warnings))
            Console.Error.WriteLine(warning);
    }

    /// <summary>Each series' first days, as a file of its own.</summary>
    private static List<Site> Cut(string corpus, string source, string folder)
    {
        List<Site> sites = [];
        using SepReader list = Sep.New(',')
            .Reader(options => options with { Unescape = true })
            .FromFile(Path.Combine(corpus, "series.csv"));
        foreach (SepReader.Row entry in list)
        {
            if (entry["source"].ToString() != source || sites.Count == MostSeriesPerSource)
                continue;
            string name = entry["series"].ToString();
            LocalDate first = LocalDatePattern.Iso.Parse(entry["first"].ToString()[..10]).Value;
            var site = new Site(
                Path.Combine(folder, $"{source}-{sites.Count}.csv"),
                entry["zone"].ToString(),
                first.PlusDays(HistoryDays)
            );
            string end = LocalDatePattern.Iso.Format(site.TestFrom.PlusDays(TestDays + 1));
            using var unpacked = new GZipStream(
                File.OpenRead(Path.Combine(corpus, $"{source}.csv.gz")),
                CompressionMode.Decompress
            );
            using SepReader table = Sep.New(',').Reader().From(unpacked);
            IEnumerable<string> rows = table.Enumerate(row => $"{row[0].Span},{row[name].Span}");
            File.WriteAllLines(
                site.Path,
                rows.TakeWhile(row => string.CompareOrdinal(row, end) < 0).Prepend("time,load")
            );
            sites.Add(site);
        }
        return sites;
    }

    private static (Day[] Days, string[] Warnings) Test(string tool, Site site)
    {
        string output = site.Path + ".out.csv";
        string[] models = ["auto", "yesterday", "last-week"];
        ToolRun run = ToolRun.MeasureTool(
            tool,
            [
                "backtest",
                site.Path,
                "--zone",
                site.Zone,
                "--horizon",
                "1d",
                "--threads",
                "1",
                "--out",
                output,
                "--test-from",
                LocalDatePattern.Iso.Format(site.TestFrom),
                .. models.SelectMany(model => new[] { "--model", model }),
            ]
        );
        using SepReader table = Sep.New(',').Reader(options => options with { Unescape = true }).FromFile(output);
        static double Number(SepReader.Col cell) =>
            cell.Span.IsEmpty ? double.NaN : double.Parse(cell.Span, CultureInfo.InvariantCulture);
        (string Origin, string Model, double Actual, double Forecast)[] points =
        [
            .. table
                .Enumerate(row =>
                    (row["origin"].ToString(), row["model"].ToString(), Number(row["actual"]), Number(row["forecast"]))
                )
                .Where(point => double.IsFinite(point.Item3)),
        ];
        double perPercent = points.Average(point => Math.Abs(point.Actual)) / 100;
        Day[] days =
        [
            .. points
                .GroupBy(point => point.Origin)
                .Select(day =>
                {
                    double Error(string model) =>
                        day.Where(point => point.Model == model)
                            .Average(point => Math.Abs(point.Actual - point.Forecast)) / perPercent;
                    return new Day(Error(models[0]), models[1..].Min(Error));
                }),
        ];
        IEnumerable<string> warnings = run
            .Messages.Split('\n')
            .Where(line => line.StartsWith("warning:", StringComparison.Ordinal));
        return (days, [.. warnings.Select(line => $"{Path.GetFileName(site.Path)}: {line}")]);
    }

    private sealed record Site(string Path, string Zone, LocalDate TestFrom);

    /// <summary>
    /// Mean absolute errors, in percent of the series' mean load: auto's, and the better simple model's that day.
    /// </summary>
    private readonly record struct Day(double Auto, double Simple);
}
