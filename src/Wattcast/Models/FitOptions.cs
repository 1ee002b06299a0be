using NodaTime;
using Wattcast.Preparation.Windows;
using Wattcast.Series;

namespace Wattcast.Models;

/// <summary>How to fit a model.</summary>
public sealed record FitOptions
{
    /// <summary>Seeds every random choice. The same seed and data give the same model.</summary>
    public int Seed { get; init; }

    /// <summary>How many threads to use. It never changes a result.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>How late readings arrive: a forecast starts this long after the last one ends.</summary>
    public Duration Delay { get; init; }

    /// <summary>Told the share of the work that is done, from 0 to 1, from any thread.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>The model will not outlive this series, so stand-ins for inputs that it has need not be trained. Its forecasts are the same.</summary>
    internal bool ForThisSeriesOnly { get; init; }

    /// <summary>The local time that a forecast waits for, after the delay. A backtest has its own schedule.</summary>
    internal LocalTime? IssueAt { get; init; }

    /// <summary>For the papers' folds alone. If null, every reading is a target.</summary>
    internal TargetMarks? Targets { get; init; }

    /// <summary>The rule that this history was seen by.</summary>
    internal IssueRule IssueFor(History history) =>
        new(IssueAt is null ? history.Delay : DelaySteps(history.Grid), IssueAt);

    internal int DelaySteps(TimeGrid grid) =>
        Delay >= Duration.Zero && Delay <= Duration.FromDays(366)
            ? (int)Math.Ceiling(Delay / grid.Step)
            : throw new OptionException(
                $"A delay of {TimeText.Length(Delay)} is not possible. Give one from 0h to 366d."
            );
}
