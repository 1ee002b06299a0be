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
    WorkQueue queue,
    ServiceMetrics metrics,
    ILogger<SeriesTrainer> logger
)
{
    // Enough for a holdout of forecasts that are ten minutes apart.
    private const int MostLiveForecasts = 2000;

    // The change may be made on any node, so it is the database that is watched.
    private static readonly TimeSpan WatchEvery = TimeSpan.FromSeconds(1);

    /// <summary>Whether a training for the series' recipe waits or runs.</summary>
    public bool Holds(SeriesRow row) => queue.Holds(Key(row));

    /// <param name="row">The series.</param>
    /// <param name="current">The model to beat, if any.</param>
    /// <param name="afterwards">Runs when the training has ended or been dropped.</param>
    /// <returns>False if the queue is full.</returns>
    public bool TryQueue(SeriesRow row, FittedModel? current, Action afterwards) =>
        queue.TryAdd(Key(row), async stopping =>
        {
            if (!await TrainAsync(row, current, stopping))
                await series.AskRetrainIfUntrainedAsync(row.Id);
            afterwards();
        });

    // With the recipe, so that a training for old settings never passes for one for the new.
    private static string Key(SeriesRow row) =>
        $"train/{row.Id}/{row.Settings.Recipe.GetHashCode(StringComparison.Ordinal):x}";

    /// <returns>False if it was dropped.</returns>
    private async Task<bool> TrainAsync(SeriesRow asked, FittedModel? current, CancellationToken stopping)
    {
        SeriesRow? row = WorkQueue.Blocking(StillWantedAsync(asked));
        if (row is null || (row.TrainedAt is not null && row.TrainedAt != asked.TrainedAt))
            return false;

        using var stop = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        Task watching = WatchAsync(row, stop);
        try
        {
            LoadSeries? load = WorkQueue.Blocking(reader.LoadAsync(row, null, stop.Token));
            (Retraining result, string label) = Train(row, load, current, stop.Token);
            // A setting outside the recipe may have changed meanwhile, and the model holds for it too.
            if (await StillWantedAsync(row) is not { } latest)
                return false;
            if (!await series.MarkTrainedAsync(latest, load?.Count ?? 0, result.Note, result.Model))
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
        finally
        {
            await stop.CancelAsync();
            await watching;
        }
    }

    private (Retraining Result, string Label) Train(
        SeriesRow row,
        LoadSeries? load,
        FittedModel? current,
        CancellationToken cancellation
    )
    {
        try
        {
            Retraining result = load is null
                ? new(null, "There are no readings to train on.")
                : Forecaster.Retrain(load, row.Setup.Job, current, start => IssuedSince(row, start), cancellation);
            return (result, result.Model is null ? "not_used" : "used");
        }
        catch (Exception failure) when (!cancellation.IsCancellationRequested && failure is not DbException)
        {
            Failed(logger, row.Name, failure is WattcastException ? null : failure, failure.Message);
            return (new(null, $"Training failed: {failure.Message}"), "failed");
        }
    }

    /// <summary>Of the model's forecasts that followed readings and have been scored, the first of each day.</summary>
    private Forecast[] IssuedSince(SeriesRow row, Instant start)
    {
        long from = start.ToUnixTimeSeconds();
        List<ForecastRow> issued = WorkQueue.Blocking(
            forecasts.OverlappingAsync(row.Id, from, row.LastReading!.Value, after: 0, MostLiveForecasts)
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

    /// <summary>Stops the training once it is no longer wanted. It ends when that is stopped, by anyone.</summary>
    private async Task WatchAsync(SeriesRow row, CancellationTokenSource stop)
    {
        while (!stop.IsCancellationRequested)
        {
            await Task.Delay(WatchEvery, stop.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            try
            {
                if (!stop.IsCancellationRequested && await StillWantedAsync(row) is null)
                    await stop.CancelAsync();
            }
            catch (DbException)
            {
                // The training goes on, since its result is stored only if it is still wanted.
            }
        }
    }

    [LoggerMessage(LogLevel.Information, "Trained {Series}. {Outcome}")]
    private static partial void Trained(ILogger logger, string series, string outcome);

    [LoggerMessage(LogLevel.Information, "Stopped training {Series}, which was deleted or has other settings")]
    private static partial void Dropped(ILogger logger, string series);

    [LoggerMessage(LogLevel.Warning, "Training {Series} failed: {Reason}")]
    private static partial void Failed(ILogger logger, string series, Exception? fault, string reason);
}
