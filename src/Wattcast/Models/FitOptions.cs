using NodaTime;
using Wattcast.Preparation.Windows;
using Wattcast.Series;

namespace Wattcast.Models;

/// <summary>How to fit a model.</summary>
public sealed record FitOptions
{
    internal static readonly Duration LongestDelay = Duration.FromDays(366);

    /// <summary>Seeds every random choice. The same seed and data give the same model.</summary>
    public int Seed { get; init; }

    /// <summary>How many threads to use. It never changes a result.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>How late readings arrive: a forecast starts this long after the last one ends.</summary>
    public Duration Delay { get; init; }

    /// <summary>Told the share of the work that is done, from 0 to 1, from any thread.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>Each forecast will have the inputs that the first has, so no stand-in need be trained.</summary>
    internal bool ForThisSeriesOnly { get; init; }

    /// <summary>The local time that a forecast waits for, after the delay. A backtest has its own schedule.</summary>
    internal LocalTime? IssueAt { get; init; }

    /// <summary>For the papers' folds alone. If null, every reading is a target.</summary>
    internal TargetMarks? Targets { get; init; }

    /// <summary>The rule that this history was seen by.</summary>
    internal IssueRule IssueFor(History history) =>
        new(IssueAt is null ? history.Delay : DelaySteps(history.Grid), IssueAt);

    internal static Duration CheckDelay(Duration delay) =>
        delay >= Duration.Zero && delay <= LongestDelay
            ? delay
            : throw new OptionException(
                $"A delay of {TimeText.Length(delay)} is not possible. Give one from 0h to 366d."
            );

    internal int DelaySteps(TimeGrid grid) => (int)Math.Ceiling(CheckDelay(Delay) / grid.Step);

    /// <summary>
    /// For a model that forecasts this series up to an interval. An input that ends sooner needs a stand-in.
    /// </summary>
    internal FitOptions ServingUntil(LoadSeries load, int end)
    {
        bool Lasts(KnownInput input) => input.IsHoliday || input.FinalEnd >= end;
        return this with { ForThisSeriesOnly = load.Inputs.All(Lasts) };
    }
}
