using System.Runtime.ExceptionServices;
using Wattcast.Preparation.Windows;
using Wattcast.Series;

namespace Wattcast.Models;

/// <summary>What a model is asked to learn, and with what means.</summary>
public sealed record TrainingTask
{
    internal TrainingTask(Horizon horizon, int steps, FitOptions options, CancellationToken cancellation)
    {
        Horizon = horizon;
        Steps = steps;
        Seed = options.Seed;
        Threads = Math.Max(1, options.Threads);
        Cancellation = cancellation;
        Progress = new WorkShare(options.Progress);
        ForThisSeriesOnly = options.ForThisSeriesOnly;
        Targets = options.Targets;
    }

    /// <summary>How many intervals a prediction covers, from the first that is not known.</summary>
    public int Steps { get; internal init; }

    /// <summary>Seeds every random choice.</summary>
    public int Seed { get; internal init; }

    /// <summary>Stops the work.</summary>
    public CancellationToken Cancellation { get; }

    internal Horizon Horizon { get; }

    internal int Threads { get; init; }

    internal bool ForThisSeriesOnly { get; }

    internal TargetMarks? Targets { get; }

    internal WorkShare Progress { get; init; }

    internal TrainingLog Log { get; init; } = new();

    /// <summary>The same task, as this share of the progress bar.</summary>
    internal TrainingTask Part(double share) => this with { Progress = Progress.Part(share) };

    /// <summary>
    /// Runs equal parts side by side. Results and notices keep the order of the parts, whatever the thread count.
    /// </summary>
    internal T[] InParallel<T>(int count, Func<int, TrainingTask, T> work)
    {
        var results = new T[count];
        TrainingTask[] parts =
        [
            .. results.Select(_ => Part(1.0 / count) with { Log = new(), Threads = Math.Max(1, Threads / count) }),
        ];
        try
        {
            Parallel.ForEach(
                System.Collections.Concurrent.Partitioner.Create(0, count, 1),
                new ParallelOptions { MaxDegreeOfParallelism = Threads, CancellationToken = Cancellation },
                range => results[range.Item1] = work(range.Item1, parts[range.Item1])
            );
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }
        foreach (TrainingTask part in parts)
            Log.Add(part.Log);
        return results;
    }
}
