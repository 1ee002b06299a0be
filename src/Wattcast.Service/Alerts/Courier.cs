using System.Data.Common;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using NodaTime;
using Wattcast.Service.Sql;

namespace Wattcast.Service.Alerts;

/// <summary>Empties the outbox. Each attempt is claimed in the database, so of many nodes one makes it.</summary>
internal sealed partial class Courier(EventStore events, IReadOnlyList<IChannel> channels, ILogger<Courier> logger)
    : BackgroundService
{
    private const int MostAtOnce = 100;

    // With these waits, about three days.
    private const int MostAttempts = 80;
    private static readonly Duration FirstWait = Duration.FromSeconds(5),
        LongestWait = Duration.FromHours(1);

    // Well past the time that an attempt may take, so only a node that has died loses its claim.
    private static readonly Duration Lease = Duration.FromMinutes(2);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);

    /// <summary>Tries what is due, until an attempt fails.</summary>
    public async Task SendDueAsync(IChannel channel, CancellationToken stopping)
    {
        foreach (EventRow row in await events.DueAsync(channel.Name, MostAtOnce))
        {
            if (!await events.ClaimAsync(channel.Name, row, Lease))
                continue;
            if (await TryAsync(channel, row, stopping) is not { } failure)
            {
                await events.FinishAsync(channel.Name, row);
                continue;
            }
            if (row.Attempts + 1 < MostAttempts)
            {
                NotSent(logger, row.Id, channel.Name, failure);
                double doublings = Math.Min(row.Attempts, Math.Log2(LongestWait / FirstWait));
                await events.PostponeAsync(channel.Name, row, FirstWait * Math.Pow(2, doublings));
            }
            else
            {
                GivenUp(logger, row.Id, channel.Name, failure);
                await events.FinishAsync(channel.Name, row);
            }
            return;
        }
    }

    // Side by side, so that a channel that hangs holds up no other.
    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.WhenAll(channels.Select(channel => RunAsync(channel, stoppingToken)));

    private async Task RunAsync(IChannel channel, CancellationToken stopping)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1));
        while (await timer.WaitForNextTickAsync(stopping))
        {
            try
            {
                await SendDueAsync(channel, stopping);
            }
            catch (DbException)
            {
                // The sweep logs that the database is down, and the outbox waits.
            }
            catch (Exception failure) when (!stopping.IsCancellationRequested)
            {
                Failed(logger, channel.Name, failure);
            }
        }
    }

    private static async Task<string?> TryAsync(IChannel channel, EventRow row, CancellationToken stopping)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        patience.CancelAfter(Patience);
        try
        {
            return await channel.SendAsync(new(row), patience.Token);
        }
        catch (OperationCanceledException) when (!stopping.IsCancellationRequested)
        {
            return "It did not answer in time.";
        }
    }

    [LoggerMessage(LogLevel.Warning, "The event {Event} was not sent by {Channel}, and will be tried again. {Reason}")]
    private static partial void NotSent(ILogger logger, long @event, string channel, string reason);

    [LoggerMessage(LogLevel.Error, "The event {Event} was not sent by {Channel}, and is given up. {Reason}")]
    private static partial void GivenUp(ILogger logger, long @event, string channel, string reason);

    [LoggerMessage(LogLevel.Error, "Sending by {Channel} failed")]
    private static partial void Failed(ILogger logger, string channel, Exception failure);
}
