using System.Data.Common;
using Microsoft.Extensions.Logging;
using NodaTime;
using Wattcast.Models;
using Wattcast.Series;
using Wattcast.Service.Sql;

namespace Wattcast.Service.Upkeep;

/// <summary>
/// Runs the training of a series' own model in the queue, for as long as the series and its recipe last.
/// </summary>
internal sealed partial class SeriesTrainer(
    SeriesStore series,
    ForecastStore forecasts,
    SeriesReader reader,
    SharedModels shared,
    WorkQueue queue,
    ServiceMetrics metrics,
    ILogger<SeriesTrainer> logger
)
{
    // Enough for a holdout of forecasts that are ten minutes apart.
    private const int MostLiveForecasts = 2000;

    /// <summary>Whether a training for the series' recipe waits or runs.</summary>
    public bool Holds(SeriesRow row) => queue.Holds(Key(row));

    /// <param name="row">The series.</param>
    /// <param name="current">The model that it has, if any.</param>
    /// <param name="afresh">Whether that model is unfit, so that the new one need not beat it.</param>
    /// <param name="afterwards">Runs when the training has ended or been dropped.</param>
    /// <returns>False if the queue is full.</returns>
    public bool TryQueue(SeriesRow row, FittedModel? current, bool afresh, Action afterwards) =>
        queue.TryAdd(
            Key(row),
            async stopping =>
            {
                if (!await TrainAsync(row, current, afresh, stopping))
                    await series.AskRetrainIfUntrainedAsync(row.Id);
            },
            afterwards
        );

    // With the recipe, so that a training for old settings never passes for one for the new.
    private static string Key(SeriesRow row) =>
        $"train/{row.Id}/{row.Settings.Recipe.GetHashCode(StringComparison.Ordinal):x}";

    /// <returns>False if it was dropped.</returns>
    private async Task<bool> TrainAsync(SeriesRow asked, FittedModel? current, bool afresh, CancellationToken stopping)
    {
        SeriesRow? row = WorkQueue.Blocking(StillWantedAsync(asked));
        if (row is null || (row.TrainedAt is not null && row.TrainedAt != asked.TrainedAt))
            return false;

        using var stop = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        await using var watch = new TrainingWatch(done => LookAsync(row, done, stop));
        ForecastJob job = row.Setup.Job with { Progress = watch };
        try
        {
            LoadSeries? load = WorkQueue.Blocking(reader.LoadAsync(row, null, stop.Token));
            // Readings may have been revised while it waited.
            afresh |= row.RevisedFrom is not null;
            (TrainingResult result, string label) = Train(row, job, load, current, afresh, stop.Token);
            // No report of progress may follow the result.
            await watch.DisposeAsync();
            // A setting outside the recipe may have changed meanwhile, and the model holds for it too.
            if (await StillWantedAsync(row) is not { } latest)
                return false;
            if (!await series.MarkTrainedAsync(latest, result))
                return false;
            metrics.Trainings.WithLabels(label).Inc();
            Trained(logger, row.Name, result.Note);
            return true;
        }
        catch (Exception) when (stop.IsCancellationRequested && !stopping.IsCancellationRequested)
        {
            Dropped(logger, row.Name);
            return false;
        }
    }

    private (TrainingResult Result, string Label) Train(
        SeriesRow row,
        ForecastJob job,
        LoadSeries? load,
        FittedModel? current,
        bool afresh,
        CancellationToken cancellation
    )
    {
        TrainingResult Ended(string note, FittedModel? model = null)
        {
            bool replaces = model is not null || current is null || afresh;
            return new(load?.Count ?? 0, note, model)
            {
                DropsOld = afresh && current is not null,
                Inputs = replaces && load is not null ? LateInputs.Usable(load, row.Setup.Job.Model) : null,
                Revision = replaces ? row.Revision : null,
            };
        }

        if (load is null)
            return (Ended("There are no readings to train on."), "not_used");
        try
        {
            if (current is not null && !afresh && BetterShare(row, load, current) is { } share)
                return (new(0, share.Note) { DropsOld = true }, "not_used");
            FittedModel? rival = afresh ? null : current;
            Retraining result = Forecaster.Retrain(load, job, rival, start => IssuedSince(row, start), cancellation);
            string note =
                rival == current ? result.Note : "A new model took over, since readings or inputs had changed.";
            return (Ended(note, result.Model), result.Model is null ? "not_used" : "used");
        }
        catch (Exception failure) when (!cancellation.IsCancellationRequested && failure is not DbException)
        {
            Failed(logger, row.Name, failure is WattcastException ? null : failure, failure.Message);
            return (Ended($"Training failed: {failure.Message}"), "failed");
        }
    }

    /// <summary>Its fleet's model, if there is one that does at least as well as its own.</summary>
    private Share? BetterShare(SeriesRow row, LoadSeries load, FittedModel own)
    {
        Share? share = WorkQueue.Blocking(shared.OfferAsync(row));
        return
            share?.For(row, load) is { } model
            && Forecaster.DoesAsWell(load, row.Setup.Job.Horizon, own, model, start => IssuedSince(row, start))
            ? share
            : null;
    }

    /// <summary>Of the model's forecasts that followed readings and have been scored, the first of each day.</summary>
    private Forecast[] IssuedSince(SeriesRow row, Instant start)
    {
        long from = start.ToUnixTimeSeconds();
        List<ForecastRow> issued = WorkQueue.Blocking(
            forecasts.OverlappingAsync(row.Id, from, row.LastReading!.Value, MostLiveForecasts)
        );
        return
        [
            .. issued
                .Where(past => !past.IsFallback && !past.IsScheduled && past.Origin >= from && past.Scored > 0)
                .DistinctBy(past => past.Origin / TimeGrid.SecondsPerDay)
                .OrderBy(past => past.Origin)
                .Select(past => past.ToForecast(row)),
        ];
    }

    /// <summary>The series as it is now. Null if it was deleted, or has another recipe.</summary>
    private async Task<SeriesRow?> StillWantedAsync(SeriesRow row)
    {
        SeriesRow? now = await series.FindAsync(row.Name);
        return now?.Id == row.Id && now.Settings.Recipe == row.Settings.Recipe ? now : null;
    }

    /// <summary>
    /// Stores the training's progress, and stops it once it is no longer wanted. The change may be made on any node, so
    /// it is the database that is asked.
    /// </summary>
    private async Task LookAsync(SeriesRow row, double done, CancellationTokenSource stop)
    {
        if (await StillWantedAsync(row) is null)
            await stop.CancelAsync();
        else
            await series.MarkProgressAsync(row, done);
    }

    [LoggerMessage(LogLevel.Information, "Trained {Series}. {Outcome}")]
    private static partial void Trained(ILogger logger, string series, string outcome);

    [LoggerMessage(LogLevel.Information, "Stopped training {Series}, which was deleted or has other settings")]
    private static partial void Dropped(ILogger logger, string series);

    [LoggerMessage(LogLevel.Warning, "Training {Series} failed: {Reason}")]
    private static partial void Failed(ILogger logger, string series, Exception? fault, string reason);
}
