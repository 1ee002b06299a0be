using MathNet.Numerics.Statistics;
using Wattcast.Ensembles;
using Wattcast.Evaluation;
using Wattcast.Files;
using Wattcast.Series;
using static System.FormattableString;

namespace Wattcast.Bench;

/// <summary>Whether the chance that a day's peak exceeds a limit means what it says, as Markdown tables.</summary>
internal static class LimitCalibration
{
    private const int RecentDays = 28;

    // A fixed limit would be out of reach for most of the year, so each is a quantile of the daily peaks before the
    // forecast.
    private static readonly double[] Levels = [0.5, 0.75, 0.95];

    public static void Run(string[] arguments)
    {
        if (arguments is not [string folder, .. var rest])
            throw new ArgumentException("Give the folder that holds tasks.json.");
        string[] named = rest.Except(["--before"]).ToArray() is [_, ..] given ? given : ["isone", "household", "steel"];
        var pooled = new LimitScore();
        Console.WriteLine(
            "| Task | Days | Promised / observed, at each limit | Brier | Constant chance | Peaks below, in, above the 80% band |"
        );
        Console.WriteLine("|---|---|---|---|---|---|");
        foreach (AccuracyTask task in AccuracyTask.In(folder).Where(task => named.Contains(task.Name)))
            Console.WriteLine(Row(rest.Contains("--before") ? task.BeforeTest() : task, pooled));
        Console.WriteLine("\n| Chance given | Cases | Promised | Observed |\n|---|---|---|---|");
        foreach (ChanceBin bin in pooled.Bins)
            Console.WriteLine(
                Invariant($"| {100 * bin.From:F0}% to {100 * bin.To:F0}% | {bin.Days} | ")
                    + Invariant($"{100 * bin.Promised:F1}% | {100 * bin.Observed:F1}% |")
            );
    }

    private static string Row(AccuracyTask task, LimitScore pooled)
    {
        LoadSeries load = LoadFile.Open([task.Path], new ReadOptions { Zone = task.Zone }, default).Series(0);
        LimitScore[] scores = [.. Levels.Select(_ => new LimitScore())];
        var places = new int[3];
        Backtest.Run(
            new Auto { Effort = Effort.Fast },
            load,
            new BacktestOptions
            {
                TestFrom = task.From,
                TestTo = task.To,
                Horizon = task.Horizon,
            },
            Score,
            default
        );
        string frequencies = string.Join(
            ", ",
            scores.Select(score => Invariant($"{100 * score.Promised:F0} / {100 * score.Observed:F0}%"))
        );
        return Invariant(
                $"| {task.Name} | {places.Sum()} | {frequencies} | {scores.Average(score => score.Brier):F3} | "
            )
            + Invariant($"{scores.Average(score => score.ConstantBrier):F3} | ")
            + Invariant(
                $"{string.Join(", ", places.Select(count => Invariant($"{100.0 * count / places.Sum():F0}%")))} |"
            );

        void Score(IssuedForecast issued)
        {
            int steps = load.Grid.StepsPerDay,
                origin = issued.Forecast.OriginIndex;
            double[] recent =
            [
                .. load.Values[Math.Max(0, origin - RecentDays * steps)..origin]
                    .ToArray()
                    .Chunk(steps)
                    .Select(day => day.Max())
                    .Where(double.IsFinite),
            ];
            foreach ((ForecastDay day, double peak) in LimitScore.Scorable(issued))
            {
                places[
                    peak < day.Highest.Quantile(0.1) ? 0
                    : peak > day.Highest.Quantile(0.9) ? 2
                    : 1
                ]++;
                foreach ((double limit, LimitScore score) in Levels.Select(level => recent.Quantile(level)).Zip(scores))
                {
                    score.Add(day.Highest.ChanceAbove(limit), peak > limit);
                    pooled.Add(day.Highest.ChanceAbove(limit), peak > limit);
                }
            }
        }
    }
}
