using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using NodaTime;
using Orleans.Concurrency;
using Orleans.Placement;
using Wattcast.Service.Cluster;
using Wattcast.Service.Upkeep;

namespace Wattcast.Service.Grains;

/// <summary>One series, by its name. It holds nothing that the database does not.</summary>
[Alias("series")]
internal interface ISeriesGrain : IGrainWithStringKey
{
    /// <summary>
    /// Something may have changed. It returns at once, and calls that come during the work are answered by one more
    /// round.
    /// </summary>
    [Alias("nudge"), AlwaysInterleave]
    Task NudgeAsync();
}

// At random, so that training spreads over the nodes whichever of them takes the uploads.
[GrainType("series"), RandomPlacement]
internal sealed partial class SeriesGrain(
    IServiceProvider services,
    NodeSilo silo,
    TendingSlots slots,
    ServiceMetrics metrics,
    IClock clock,
    ILogger<SeriesGrain> logger
) : Grain, ISeriesGrain, IRemindable
{
    private const string IssueReminder = "issue";

    private readonly SeriesKeeper keeper = services.GetRequiredService<SeriesKeeper>();
    private bool isWorking,
        isWanted;
    private Instant? remindedAt;

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        metrics.ActiveSeries.Inc();
        return Task.CompletedTask;
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        metrics.ActiveSeries.Dec();
        return Task.CompletedTask;
    }

    public Task NudgeAsync()
    {
        isWanted = true;
        if (!isWorking)
            _ = WorkAsync();
        return Task.CompletedTask;
    }

    public Task ReceiveReminder(string reminderName, TickStatus status)
    {
        remindedAt = Instant.MinValue;
        return NudgeAsync();
    }

    private async Task WorkAsync()
    {
        isWorking = true;
        string name = this.GetPrimaryKeyString();
        try
        {
            while (isWanted)
            {
                Instant? next = await slots.RunAsync(stop =>
                {
                    isWanted = false;
                    return keeper.TendAsync(name, () => silo.Nudge(name), stop);
                });
                await RemindAsync(next);
            }
        }
        catch (Exception failure)
        {
            // The work is still marked in the database, so the sweep brings it back.
            if (failure is not OperationCanceledException)
                Failed(logger, name, failure);
        }
        finally
        {
            isWorking = false;
        }
    }

    private async Task RemindAsync(Instant? next)
    {
        if (next == remindedAt)
            return;
        if (next is { } time)
            await this.RegisterOrUpdateReminder(
                IssueReminder,
                Duration.Max(time - clock.GetCurrentInstant(), Duration.Zero).ToTimeSpan(),
                TimeSpan.FromHours(1)
            );
        else if (await this.GetReminder(IssueReminder) is { } old)
            await this.UnregisterReminder(old);
        remindedAt = next;
    }

    [LoggerMessage(LogLevel.Error, "Tending {Series} failed, and will be tried again")]
    private static partial void Failed(ILogger logger, string series, Exception failure);
}
