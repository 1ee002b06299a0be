using System.Text.Json.Nodes;
using NodaTime;
using NodaTime.Text;
using Wattcast.Catalogue;
using Wattcast.Files;
using Wattcast.Series;
using static System.FormattableString;

namespace Wattcast.Bench;

/// <summary>
/// A day ahead from weeks of readings, beside what a folder's sites.json records of the first release.
/// </summary>
internal static class YoungSites
{
    public static void Run(string[] arguments)
    {
        if (arguments is not [string folder, .. var rest])
            throw new ArgumentException("Give the folder that holds sites.json.");
        string model = rest.FirstOrDefault("auto");
        JsonObject sites = JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "sites.json")))!.AsObject();
        Console.WriteLine(
            "| Days of history | WAPE | Worst site | Sites lost | Pinball | 80% band |\n|---|---|---|---|---|---|"
        );
        foreach (int days in new[] { 7, 28, 120 })
        {
            (double Wape, double Pinball, double Cover)[] ratios =
            [
                .. sites.Select(site => Compare(folder, site.Key, site.Value!, days, model)),
            ];
            double wape = Math.Exp(ratios.Average(ratio => Math.Log(ratio.Wape)));
            double pinball = Math.Exp(ratios.Average(ratio => Math.Log(ratio.Pinball)));
            Console.WriteLine(
                Invariant($"| {days} | {wape:F3} | {ratios.Max(ratio => ratio.Wape):F2} | ")
                    + Invariant($"{ratios.Count(ratio => ratio.Wape > 1)} ")
                    + Invariant($"| {pinball:F3} | {ratios.Average(ratio => ratio.Cover):F1}% |")
            );
        }
    }

    private static (double Wape, double Pinball, double Cover) Compare(
        string folder,
        string name,
        JsonNode site,
        int days,
        string model
    )
    {
        LocalDate Date(string key) => LocalDatePattern.Iso.Parse((string)site[key]!).Value;
        var task = new AccuracyTask(
            name,
            Path.Combine(folder, $"{name}.csv.gz"),
            Zones.Find((string)site["zone"]!),
            Date("test_from"),
            Date("test_to"),
            Horizon.Parse("1d")
        )
        {
            HistoryDays = days,
        };
        TaskScore score = task.Score(ModelCatalogue.Create(model));
        JsonNode before = site["release"]![Invariant($"{days}")]!;
        return (score.Wape / (double)before["wape"]!, score.Pinball / (double)before["pinball"]!, score.Cover80);
    }
}
