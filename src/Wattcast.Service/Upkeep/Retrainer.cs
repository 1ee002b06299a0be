using Microsoft.Extensions.Logging;
using NodaTime;
using Wattcast.Catalogue;
using Wattcast.Models;
using Wattcast.Preparation;
using Wattcast.Series;
using Wattcast.Service.Sql;
using static System.FormattableString;

namespace Wattcast.Service.Upkeep;

/// <summary>Trains a series' model. Where there is one already, the new one takes over only if it does at least as well on the last days.</summary>
internal sealed partial class Retrainer(
    SeriesStore series,
    ModelStore models,
    ForecastStore forecasts,
    SiteData data,
    ServiceMetrics metrics,
    IClock clock,
    ILogger<Retrainer> logger
)
{
    private const int MostTestDays = 14,
        LeastLiveForecasts = 3,
        MostLiveForecasts = 2000;

    /// <summary>Runs on the calling thread.</summary>
    public void Train(string name, FittedModel? current, CancellationToken cancellation)
    {
        if (WorkQueue.Blocking(series.FindAsync(name)) is not { } row)
            return;
        LoadSeries? load = WorkQueue.Blocking(data.LoadAsync(row, null, cancellation));
        (FittedModel? winner, string note) = (null, "There are no readings to train on.");
        string outcome = "not_used";
        try
        {
            if (load is not null)
                (winner, note) = current is null
                    ? (Fit(row, new History(load, load.Count), cancellation), "The first model was trained.")
                    : Challenge(row, load, current, cancellation);
        }
        catch (Exception failure) when (failure is not (OperationCanceledException or System.Data.Common.DbException))
        {
            Failed(logger, name, failure is WattcastException ? null : failure, failure.Message);
            (note, outcome) = ($"Training failed: {failure.Message}", "failed");
        }
        if (winner is not null)
            models
                .SaveAsync(row.Id, new StoredModel(winner, row.Settings.Recipe, clock.GetCurrentInstant()))
                .GetAwaiter()
                .GetResult();
        series
            .MarkTrainedAsync(row.Id, load?.Count ?? 0, note, needsForecast: winner is not null)
            .GetAwaiter()
            .GetResult();
        metrics.Trainings.WithLabels(winner is null ? outcome : "used").Inc();
        Trained(logger, name, note);
    }

    private static FittedModel Fit(SeriesRow row, History history, CancellationToken cancellation) =>
        ModelCatalogue
            .Create(row.Settings.Model)
            .Fit(
                history,
                row.Settings.Reach,
                new FitOptions { Threads = 1, IssueAt = row.Settings.IssueTime },
                cancellation
            );

    private (FittedModel? Winner, string Note) Challenge(
        SeriesRow row,
        LoadSeries load,
        FittedModel current,
        CancellationToken cancellation
    )
    {
        var whole = new History(load, load.Count);
        int days = (int)Math.Min(MostTestDays, whole.Days / 5);
        if (days == 0)
            return (
                Fit(row, whole, cancellation),
                "A new model took over, since there were too few readings to compare them."
            );
        int start = load.Grid.AddDays(load.Count, -days);
        FittedModel challenger = Fit(row, whole.Earlier(start), cancellation);

        // The current model has learned from these days, so where it can be, it is judged by what it issued before it had.
        Forecast[] issued =
        [
            .. WorkQueue
                .Blocking(
                    forecasts.OverlappingAsync(
                        row.Id,
                        Seconds(load, start),
                        row.LastReading!.Value,
                        0,
                        MostLiveForecasts
                    )
                )
                .Where(past =>
                    !past.IsFallback && !past.IsScheduled && past.Origin >= Seconds(load, start) && past.Scored > 0
                )
                .DistinctBy(past => past.Origin / TimeGrid.SecondsPerDay)
                .OrderBy(past => past.Origin)
                .Select(past => past.ToForecast(row)),
        ];
        if (issued.Length < LeastLiveForecasts)
        {
            issued =
            [
                .. Enumerable
                    .Range(0, days)
                    .Select(day => whole.Earlier(load.Grid.AddDays(start, day)))
                    .Select(history => (current = current.Update(history)).Forecast(history, row.Settings.Reach)),
            ];
        }

        var clean = CleanHistory.Whole(whole);
        double Error(Forecast forecast) =>
            forecast
                .Select(point => Math.Abs(point.Value - clean.Trusted(load.Grid.IndexOf(point.Time.ToInstant()))))
                .Where(double.IsFinite)
                .Sum();
        double old = issued.Sum(Error),
            fresh = issued
                .Select(past => whole.Earlier(load.Grid.IndexOf(past.Origin.ToInstant())))
                .Sum(history => Error((challenger = challenger.Update(history)).Forecast(history, row.Settings.Reach)));
        string compared = Invariant(
            $"its error over the last {days} days was {(old > 0 ? fresh / old : 1):P0} of the current one's"
        );
        return fresh <= old
            ? (challenger.Update(whole), $"A new model took over: {compared}.")
            : (null, $"A new model was not used: {compared}.");
    }

    private static long Seconds(LoadSeries load, int index) => load.Grid[index].ToUnixTimeSeconds();

    [LoggerMessage(LogLevel.Information, "Trained {Series}. {Outcome}")]
    private static partial void Trained(ILogger logger, string series, string outcome);

    [LoggerMessage(LogLevel.Warning, "Training {Series} failed: {Reason}")]
    private static partial void Failed(ILogger logger, string series, Exception? fault, string reason);
}
