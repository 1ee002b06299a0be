using Microsoft.Extensions.Logging;
using Wattcast.Fleets;
using Wattcast.Models;
using Wattcast.Service.Sql;

namespace Wattcast.Service.Upkeep;

/// <summary>Asks for the training that follows a revision of a fleet's model. Asking twice trains once.</summary>
internal delegate void FleetTraining(string fleet, long after);

/// <summary>Trains the model that a fleet shares, on a sample of its series.</summary>
internal sealed partial class FleetTrainer(
    FleetStore fleets,
    SeriesStore series,
    SeriesReader reader,
    WorkQueue queue,
    ILogger<FleetTrainer> logger
)
{
    /// <summary>If the queue is full nothing happens, and the series ask again.</summary>
    public void Queue(string fleet, long after) =>
        queue.TryAdd($"fleet/{fleet}", stop => TrainAsync(fleet, after, stop));

    private async Task TrainAsync(string fleet, long after, CancellationToken cancellation)
    {
        FleetRow before = WorkQueue.Blocking(fleets.FindAsync(fleet));
        if (before.Revision != after)
            return;
        (Fleet members, IReadOnlyList<string> names) = WorkQueue.Blocking(reader.FleetAsync(fleet, cancellation));
        if (names is [])
        {
            await fleets.SaveAsync(fleet, before, members: 0, model: null, failure: null);
            return;
        }
        SeriesRow? first = WorkQueue.Blocking(series.FindAsync(names[0]));
        if (first?.Setup.FleetName != fleet)
            return;
        ForecastJob job = first.Setup.Job;
        // The shipped network, as it is, takes nothing from the readings.
        if (!job.Model.PooledFor(int.MaxValue)!.Has(Abilities.NeedsNoTraining))
            WorkQueue.Blocking(fleets.MarkSampledAsync(fleet, names));

        await using var watch = new TrainingWatch(done => fleets.MarkProgressAsync(fleet, done));
        (FittedModel? model, string? failure) = Fit(members, job with { Progress = watch }, cancellation);
        // No report of progress may follow the result.
        await watch.DisposeAsync();
        Trained(logger, fleet, names.Count, failure ?? "The new model takes over.");
        // If its readings were deleted it starts anew, and does not sit out a failure's pause once they are back.
        await fleets.SaveAsync(fleet, before, names.Count, model, before.IsOutdated ? null : failure);
        if (before.IsOutdated)
            await fleets.AskForecastsAsync(names);
    }

    private static (FittedModel? Model, string? Failure) Fit(
        Fleet members,
        ForecastJob job,
        CancellationToken cancellation
    )
    {
        try
        {
            FittedModel? model = Forecaster.TrainAcross(members, job, until: null, cancellation)?.Fitted;
            return (model, model is null ? "No series has enough readings to learn from." : null);
        }
        catch (Exception fault) when (fault is not (OperationCanceledException or System.Data.Common.DbException))
        {
            return (null, fault.Message);
        }
    }

    [LoggerMessage(LogLevel.Information, "Trained the fleet {Fleet} on a sample of {Members} series. {Outcome}")]
    private static partial void Trained(ILogger logger, string fleet, int members, string outcome);
}
