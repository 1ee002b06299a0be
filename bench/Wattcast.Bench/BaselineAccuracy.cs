using nietras.SeparatedValues;
using NodaTime;
using Wattcast.Catalogue;
using Wattcast.DemandResponse.Baselines;
using Wattcast.Files;
using Wattcast.Models;
using Wattcast.Preparation;
using Wattcast.Series;
using static System.FormattableString;

namespace Wattcast.Bench;

/// <summary>Each baseline method's error and bias on afternoons with no event, as a Markdown table.</summary>
internal static class BaselineAccuracy
{
    private const int HistoryDays = 75;
    private const int TestDays = 90;
    private const int MostSeriesPerSource = 6;

    private static readonly BaselineMethod[] Methods =
    [
        LikeDayRule.TenOfTen,
        LikeDayRule.HighFourOfFive,
        new ModelBaseline(ModelCatalogue.Create("auto"), new FitOptions { Threads = 1 }, default),
    ];

    public static void Run(string[] arguments)
    {
        if (arguments is not [string corpus, string sources])
            throw new ArgumentException("Give the corpus folder, and its sources with commas between.");
        string names = string.Join(" | ", Methods.Select(method => $"`{method.Name}` | Bias"));
        Console.WriteLine($"| Source | Series | {names} | `model` is best on |");
        foreach (string source in sources.Split(','))
        {
            MethodError[][] series = [.. Read(corpus, source).AsParallel().Select(Test).Where(all => all is not [])];
            string Cells(int method) =>
                Invariant(
                    $"{series.Average(all => all[method].Wape):F1} | {series.Average(all => all[method].Bias):F1}"
                );
            int won = series.Count(all => all.MinBy(error => error.Wape) == all[^1]);
            string cells = string.Join(" | ", Enumerable.Range(0, Methods.Length).Select(Cells));
            Console.WriteLine(Invariant($"| `{source}` | {series.Length} | {cells} | {won} |"));
        }
    }

    private static List<LoadSeries> Read(string corpus, string source)
    {
        List<LoadSeries> series = [];
        using SepReader list = Sep.New(',')
            .Reader(options => options with { Unescape = true })
            .FromFile(Path.Combine(corpus, "series.csv"));
        foreach (SepReader.Row entry in list)
        {
            if (entry["source"].ToString() != source || series.Count == MostSeriesPerSource)
                continue;
            var options = new ReadOptions
            {
                Zone = Zones.Find(entry["zone"].ToString()),
                Load = entry["series"].ToString(),
            };
            series.Add(new Site().AddTo(LoadFile.Read(Path.Combine(corpus, $"{source}.csv.gz"), options), default));
        }
        return series;
    }

    /// <summary>On the days that every method can judge; empty if there are none.</summary>
    private static MethodError[] Test(LoadSeries load)
    {
        // A site needs an event, so one follows the test.
        LocalDate last = load.TimeAt(0).Date.PlusDays(HistoryDays + TestDays);
        if (last >= load.TimeAt(load.Count).Date)
            return [];
        var site = new EventSite(load, [EventWindow.Parse(Invariant($"{last:R}T14:00/{last:R}T18:00"))]);
        Stretch[] spans =
        [
            .. Enumerable
                .Sequence(TestDays, 1, -1)
                .Select(back => site.Earlier(site.Events[0], back))
                .Where(span => span.Indexes.All(index => double.IsFinite(site.Trusted(index))))
                .Where(span => Methods.All(method => method.CanBeChecked(site, span))),
        ];
        return spans is [] ? [] : Array.ConvertAll(Methods, method => BaselineResult.Check(method, site, spans, []));
    }
}
