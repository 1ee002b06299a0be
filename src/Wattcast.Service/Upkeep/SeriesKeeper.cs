using NodaTime;
using Wattcast.Models;
using Wattcast.Series;
using Wattcast.Service.Sql;

namespace Wattcast.Service.Upkeep;

/// <summary>
/// Brings one series up to date with what the database says: scores, forecasts, and asks for training. Running it again, or twice at once,
/// stores nothing twice, so it need only be run at least once after each change.
/// </summary>
internal sealed class SeriesKeeper(
    SeriesStore series,
    ReadingStore readings,
    ModelStore models,
    ForecastStore forecasts,
    SiteData data,
    LiveScorer scorer,
    Issuer issuer,
    Retrainer retrainer,
    SharedModels shared,
    WorkQueue queue,
    IClock clock
)
{
    private const double DriftRatio = 1.5,
        GrowthRatio = 1.5;
    private static readonly Duration DriftSpan = Duration.FromDays(7),
        Pause = Duration.FromDays(1),
        HistoryRead = Duration.FromDays(100);

    private StoredModel? stored;
    private (long Id, long? TrainedAt, long TrainedOn, string Recipe) storedFor;
    private Instant savedUntil;

    /// <param name="name">The series.</param>
    /// <param name="afterTraining">Runs it again.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <returns>When it is next due on its schedule.</returns>
    public async Task<Instant?> TendAsync(string name, Action afterTraining, CancellationToken cancellation)
    {
        if (await series.FindAsync(name) is not { } row)
            return null;
        Instant now = clock.GetCurrentInstant();
        Instant? next = row.NextIssue is { } seconds ? Instant.FromUnixTimeSeconds(seconds) : null;
        // After a long stop only the latest issue time is worth answering.
        Instant? due =
            next <= now
                ? Instant.Max(
                    next.Value,
                    row.Settings.NextIssue(now - Duration.FromDays(1)) is { } last && last <= now ? last : next.Value
                )
                : null;
        if (row.Version > row.HandledVersion || due is not null || row.RetrainAsked)
            await WorkAsync(row, due, afterTraining, cancellation);
        if (due is not null)
            await series.MoveNextIssueAsync(row, next = row.Settings.NextIssue(now));
        return next;
    }

    private async Task WorkAsync(SeriesRow row, Instant? due, Action afterTraining, CancellationToken cancellation)
    {
        await scorer.ScoreAsync(row);
        Share? share = await shared.FindAsync(row);
        if (share is null)
            await RecallModelAsync(row);
        else
            (stored, storedFor) = (share.Stored, default);
        bool isTraining = share is null
            ? row.TrainedAt is null && queue.Holds(TrainingKey(row))
            : await shared.TrainIfDueAsync(row, share);
        // Nothing tells a series that its fleet's first model is ready, so it stays marked as waiting, and the sweep brings it back.
        bool awaitsFleet = isTraining && share is { Stored: null };
        if (isTraining && due is null && (awaitsFleet || await IsFirstAsync(row)))
            return;
        LoadSeries? load = await data.LoadAsync(
            row,
            stored is null
                ? null
                : Instant.Min(stored.Model.SeenUntil, LastReading(row)) - stored.Model.HistoryNeeded - HistoryRead,
            cancellation
        );
        if (load is null || load.Count - load.Values.Count(double.NaN) < load.Grid.StepsPerDay)
        {
            await series.MarkHandledAsync(row, "A forecast needs at least a day of readings.");
            if (row.RetrainAsked)
                await series.MarkTrainedAsync(
                    row.Id,
                    0,
                    "There is less than a day of readings to train on.",
                    needsForecast: false
                );
            return;
        }

        if (share is not null)
        {
            // Trained on no intervals, so that it trains a model of its own if it leaves the fleet.
            if (row.TrainingNote != share.Note || row.RetrainAsked || row.TrainedAt is null)
                await series.MarkTrainedAsync(row.Id, 0, share.Note, needsForecast: false);
        }
        else if (await NeedsTrainingAsync(row, load))
        {
            FittedModel? current = stored?.Model;
            isTraining = queue.TryAdd(TrainingKey(row), stop => Train(row.Name, current, afterTraining, stop));
            if (!isTraining && !row.RetrainAsked)
                await series.AskRetrainAsync(row.Id);
        }
        FittedModel? model = share is null ? await UpdatedAsync(row, load) : share.For(row, load);
        string? note = share is { Stored: not null }
            ? "It has too few readings for its fleet's model."
            : share?.Note ?? row.TrainingNote;
        string? trouble = row.Trouble;
        bool waits = awaitsFleet || (isTraining && await IsFirstAsync(row));
        if (row.Version > row.HandledVersion && !waits)
            trouble = await issuer.IssueAsync(row, load, model, note, null);
        if (due is not null)
            trouble = await issuer.IssueAsync(row, load, model, note, due);
        if (!waits)
            await series.MarkHandledAsync(row, trouble);
    }

    /// <summary>The very first forecast waits for its model. Any other is wanted now.</summary>
    private async Task<bool> IsFirstAsync(SeriesRow row) =>
        stored is null && await forecasts.LatestAsync(row.Id) is null;

    private static string TrainingKey(SeriesRow row) => $"train/{row.Id}";

    private Task Train(string name, FittedModel? current, Action afterTraining, CancellationToken cancellation)
    {
        retrainer.Train(name, current, cancellation);
        afterTraining();
        return Task.CompletedTask;
    }

    private async Task RecallModelAsync(SeriesRow row)
    {
        if (storedFor == (row.Id, row.TrainedAt, row.TrainedOn, row.Settings.Recipe) && stored is not null)
            return;
        try
        {
            stored = await models.FindAsync(row);
        }
        catch (InvalidDataException)
        {
            stored = null;
            await series.AskRetrainAsync(row.Id);
        }
        (storedFor, savedUntil) = (
            (row.Id, row.TrainedAt, row.TrainedOn, row.Settings.Recipe),
            stored?.Model.SeenUntil ?? default
        );
    }

    /// <summary>The model with the new readings taken in. It is saved once a week of them, since it can catch up from the readings.</summary>
    private async Task<FittedModel?> UpdatedAsync(SeriesRow row, LoadSeries load)
    {
        if (stored is null)
            return null;
        try
        {
            stored = stored with { Model = stored.Model.Update(new History(load, load.Count)) };
        }
        catch (WattcastException)
        {
            return null;
        }
        if (stored.Model.SeenUntil - savedUntil >= DriftSpan)
        {
            await models.SaveAsync(row.Id, stored);
            savedUntil = stored.Model.SeenUntil;
        }
        return stored.Model;
    }

    private async Task<bool> NeedsTrainingAsync(SeriesRow row, LoadSeries load)
    {
        if (row.RetrainAsked || row.TrainedAt is not { } trainedAt)
            return true;
        Duration since = clock.GetCurrentInstant() - Instant.FromUnixTimeSeconds(trainedAt);
        if (since >= row.Settings.RefitEvery || await readings.CountIntervalsAsync(row) >= GrowthRatio * row.TrainedOn)
            return true;
        if (since < Pause || row.Settings.RefitEvery is null)
            return false;
        if (stored is null)
            return true;
        long weekAgo = (LastReading(row) - DriftSpan).ToUnixTimeSeconds();
        LiveAccuracy live = await forecasts.AccuracyAsync(row.Id, weekAgo, stored.TrainedAt.ToUnixTimeSeconds());
        List<ForecastRow> then = await forecasts.OverlappingAsync(row.Id, weekAgo, long.MaxValue, 0, 1);
        return live.Scored >= 3 * load.Grid.StepsPerDay
            && then is [var first]
            && live.Wape > DriftRatio * first.Content.ExpectedWape;
    }

    private static Instant LastReading(SeriesRow row) => Instant.FromUnixTimeSeconds(row.LastReading ?? 0);
}
