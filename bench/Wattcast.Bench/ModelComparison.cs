using System.Collections.Concurrent;
using Wattcast.Catalogue;

namespace Wattcast.Bench;

/// <summary>
/// The WAPE and time of models on four tasks, as a Markdown table. Each runs on one thread, without quantiles.
/// </summary>
internal static class ModelComparison
{
    public static void Run(string[] arguments)
    {
        if (arguments is not [string folder, .. var rest])
            throw new ArgumentException("Give the folder that holds tasks.json.");
        Dictionary<string, AccuracyTask> all = AccuracyTask
            .In(folder)
            .ToDictionary(task => task.Name, task => rest.Contains("--before") ? task.BeforeTest() : task);
        AccuracyTask[] tasks = [all["isone"], all["isone"].WithoutWeather(), all["household"], all["steel"]];
        string[] models = rest.Except(["--before"]).ToArray() is [_, ..] named
            ? named
            : [.. ModelCatalogue.Entries.Select(entry => entry.Name)];

        Console.WriteLine(
            $"| Model | {string.Join(" | ", tasks.Select(task => task.Name))} "
                + $"|\n|---{string.Concat(tasks.Select(_ => "|---"))}|"
        );
        foreach (string model in models)
        {
            IEnumerable<string> cells = Partitioner
                .Create(tasks, loadBalance: true)
                .AsParallel()
                .AsOrdered()
                .Select(task => task.Score(ModelCatalogue.Create(model, quantiles: false)))
                .Select(score => FormattableString.Invariant($"{score.Wape:F2} ({score.Seconds:F1} s)"));
            Console.WriteLine($"| `{model}` | {string.Join(" | ", cells)} |");
        }
    }
}
