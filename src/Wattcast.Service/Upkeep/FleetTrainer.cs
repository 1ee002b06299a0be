using Microsoft.Extensions.Logging;
using Wattcast.Catalogue;
using Wattcast.Fleets;
using Wattcast.Models;
using Wattcast.Series;
using Wattcast.Service.Sql;

namespace Wattcast.Service.Upkeep;

/// <summary>Asks for the training that follows a revision of a fleet's model. It does not wait, and asking twice trains once.</summary>
internal delegate void FleetTraining(string fleet, long after);

/// <summary>Trains the model that a fleet shares, on a sample of its series.</summary>
internal sealed partial class FleetTrainer(
    FleetStore fleets,
    SeriesStore series,
    SiteData data,
    WorkQueue queue,
    ILogger<FleetTrainer> logger
)
{
    public const int MostMembers = 512;

    /// <summary>If the queue is full nothing happens, and the series ask again.</summary>
    public void Queue(string fleet, long after) => queue.TryAdd($"fleet/{fleet}", stop => Train(fleet, after, stop));

    private Task Train(string fleet, long after, CancellationToken cancellation)
    {
        if (
            WorkQueue.Blocking(fleets.FindAsync(fleet)).Revision != after
            || WorkQueue.Blocking(fleets.SampleAsync(fleet, MostMembers)) is not [var first, ..] names
            || WorkQueue.Blocking(series.FindAsync(first))?.Settings is not { } settings
            || settings.FleetName != fleet
        )
        {
            return Task.CompletedTask;
        }

        History? At(int index) =>
            index < names.Count
            && WorkQueue.Blocking(series.FindAsync(names[index])) is { } row
            && WorkQueue.Blocking(data.LoadAsync(row, null, cancellation)) is { } load
                ? new History(load, load.Count)
                : null;
        FittedModel? model = null;
        string? failure;
        try
        {
            // The fleet is large enough to share, even if few of its series have readings yet.
            model = (
                new Fleet(Math.Max(names.Count, Fleet.MostForAuto + 1), At).Prepare(
                    ModelCatalogue.Create(settings.Model),
                    settings.Reach,
                    new FitOptions { Threads = 1, IssueAt = settings.IssueTime },
                    cancellation
                ) as SharedModel
            )?.Fitted;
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
