using NodaTime;
using Wattcast.Catalogue;
using Wattcast.Evaluation;
using Wattcast.Models;
using Wattcast.Series;

namespace Wattcast;

/// <summary>What to forecast, when, and with which model. Each value is checked as it is set.</summary>
public sealed record ForecastJob
{
    /// <summary>Reads a job from text.</summary>
    /// <param name="horizon">Such as "15m", "48h", "7d" or "tomorrow".</param>
    /// <param name="model">A name of the catalogue, with any options, such as "auto:effort=fast".</param>
    /// <exception cref="OptionException">Either is wrong.</exception>
    public ForecastJob(string horizon = "48h", string model = "auto")
    {
        Horizon = Horizon.Parse(horizon);
        Model = ModelCatalogue.Create(model);
    }

    /// <summary>How far ahead.</summary>
    public Horizon Horizon { get; init; }

    /// <summary>One of the catalogue, or your own.</summary>
    public Model Model { get; init; }

    /// <summary>The local time that a forecast waits for, after the delay. By default it is issued at once.</summary>
    public LocalTime? IssueAt { get; init; }

    /// <summary>How late readings arrive: a forecast starts this long after the last one ends.</summary>
    /// <exception cref="OptionException">It is negative, or over a year.</exception>
    public Duration Delay
    {
        get;
        init => field = FitOptions.CheckDelay(value);
    }

    /// <summary>Seeds every random choice. The same seed and data give the same forecast.</summary>
    public int Seed { get; init; }

    /// <summary>How many threads to use. It never changes a result.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Told the share of the work that is done, from 0 to 1, from any thread.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>The quantiles that are written and scored. A forecast itself gives any.</summary>
    internal ForecastColumns Columns { get; init; } = ForecastColumns.Default;

    internal FitOptions Fit =>
        new()
        {
            Seed = Seed,
            Threads = Threads,
            Delay = Delay,
            IssueAt = IssueAt,
            Progress = Progress,
        };

    /// <summary>The job, done once a day through the last part of the data.</summary>
    internal BacktestOptions Replay =>
        new()
        {
            Horizon = Horizon,
            IssueAt = IssueAt ?? LocalTime.Midnight,
            Quantiles = Columns.Levels,
            ScoreMean = Columns.PointIsMean,
            Fit = Fit with { IssueAt = null },
        };

    /// <summary>What the job knows of a series when it follows the last reading.</summary>
    internal History View(LoadSeries load) => new IssueRule(Fit.DelaySteps(load.Grid), IssueAt).View(load);

    /// <summary>What had arrived of a series by a moment.</summary>
    internal History View(LoadSeries load, Instant moment)
    {
        int delay = Fit.DelaySteps(load.Grid);
        return new(load, Math.Min(load.Count, load.Grid.IndexOf(moment) - delay), delay);
    }
}
