using System.Collections.Concurrent;
using Wattcast.Ensembles;
using Wattcast.Models;
using static System.FormattableString;

namespace Wattcast.Bench;

/// <summary>How accurate auto is, and what each of its parts contributes, as Markdown tables.</summary>
internal static class AutoAccuracy
{
    private const int SeriesForParts = 2;

    public static void Run(string[] arguments)
    {
        if (arguments is not [string folder, .. var rest])
            throw new ArgumentException("Give the folder that holds tasks.json.");
        string[] named = [.. rest.Except(["--before", "--parts"])];
        AccuracyTask[] tasks =
        [
            .. AccuracyTask
                .In(folder)
                .Where(task => named is [] || named.Contains(task.Name))
                .Select(task => rest.Contains("--before") ? task.BeforeTest() : task),
        ];
        TaskScore[] Score(Model model, int mostSeries) =>
            [
                .. Partitioner
                    .Create(tasks, loadBalance: true)
                    .AsParallel()
                    .AsOrdered()
                    .Select(task => task.Score(model, mostSeries)),
            ];

        if (!rest.Contains("--parts"))
        {
            Console.WriteLine(
                "| Model | Task | WAPE | Pinball | 80% band | 90% band | Seconds |\n|---|---|---|---|---|---|---|"
            );
            foreach (
                Auto model in new Auto[]
                {
                    new(),
                    new() { Effort = Effort.Fast },
                }
            )
            {
                foreach ((AccuracyTask task, TaskScore score) in tasks.Zip(Score(model, int.MaxValue)))
                    Console.WriteLine(
                        Invariant(
                            $"| {model.Name} | {task.Name} | {score.Wape:F3} | {score.Pinball:F3} | {score.Cover80:F1} | {score.Cover90:F1} | {score.Seconds:F1} |"
                        )
                    );
            }
            return;
        }

        Console.WriteLine(
            $"| Variant | Geometric mean | {string.Join(" | ", tasks.Select(task => task.Name))} |\n|---|---{string.Concat(tasks.Select(_ => "|---"))}|"
        );
        TaskScore[]? whole = null;
        foreach ((string name, Model model) in Variants())
        {
            TaskScore[] scores = Score(model, SeriesForParts);
            double[] ratios = [.. scores.Zip(whole ??= scores, (own, full) => own.Wape / full.Wape)];
            Console.WriteLine(
                Invariant(
                    $"| {name} | {Math.Exp(ratios.Average(Math.Log)):F3} | {string.Join(" | ", scores.Select(score => Invariant($"{score.Wape:F2}")))} |"
                )
            );
        }
    }

    private static IEnumerable<(string Name, Model Model)> Variants()
    {
        Member[] members =
        [
            .. Auto.NormalMembers.Select(member => member with { Model = new Remembered(member.Model) }),
        ];
        static Model Whole(Model model) => new Operational("auto", model, quantiles: false);
        yield return ("All", Whole(new Blend(members)));
        yield return ("No online correction", Whole(new Blend(members) { IsCorrected = false }));
        foreach (Member left in members)
            yield return ($"No `{left.Model.Name}`", Whole(new Blend([.. members.Where(member => member != left)])));
    }

    /// <summary>Trains once for each history, however many variants share the member.</summary>
    private sealed class Remembered(Model model) : Model
    {
        private readonly ConcurrentDictionary<(string, NodaTime.Instant, int), Predictor> trained = new();

        public override string Name => model.Name;

        internal override bool Uses(Series.KnownInput input) => model.Uses(input);

        protected internal override Predictor Train(Series.History history, TrainingTask task) =>
            trained.GetOrAdd((history.Name, history.Grid.Start, history.Count), _ => model.Train(history, task));
    }
}
