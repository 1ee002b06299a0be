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
    public void Queue(string fleet, long after) => queue.TryAdd($"fleet/{fleet}", stop => Train(fleet, after, stop));

    private Task Train(string fleet, long after, CancellationToken cancellation)
    {
        if (WorkQueue.Blocking(fleets.FindAsync(fleet)).Revision != after)
            return Task.CompletedTask;
        (Fleet members, IReadOnlyList<string> names) = WorkQueue.Blocking(reader.FleetAsync(fleet, cancellation));
        SeriesRow? first = names is [] ? null : WorkQueue.Blocking(series.FindAsync(names[0]));
        if (first?.Setup.FleetName != fleet)
            return Task.CompletedTask;

        FittedModel? model = null;
        string? failure;
        try
        {
            model = Forecaster.TrainAcross(members, first.Setup.Job, until: null, cancellation)?.Fitted;
            failure = model is null ? "No series has enough readings to learn from." : null;
        }
        catch (Exception fault) when (fault is not (OperationCanceledException or System.Data.Common.DbException))
        {
            failure = fault.Message;
        }
        Trained(logger, fleet, names.Count, failure ?? "The new model takes over.");
        return fleets.SaveAsync(fleet, after, names.Count, model, failure);
    }

    [LoggerMessage(LogLevel.Information, "Trained the fleet {Fleet} on a sample of {Members} series. {Outcome}")]
    private static partial void Trained(ILogger logger, string fleet, int members, string outcome);
}
