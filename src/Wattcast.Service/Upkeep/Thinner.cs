using System.Data.Common;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Wattcast.Service.Sql;

namespace Wattcast.Service.Upkeep;

/// <summary>Applies the store's retention, at the start and every few minutes. Nodes that do so together do no harm.</summary>
/// <param name="store">Holds the setting.</param>
/// <param name="weather">Thins issued weather.</param>
/// <param name="chosen">What the operator gave at this start, which the store then remembers.</param>
/// <param name="logger">For failures.</param>
internal sealed partial class Thinner(
    RetentionStore store,
    WeatherThinning weather,
    Retention? chosen,
    ILogger<Thinner> logger
) : BackgroundService
{
    private static readonly TimeSpan Interval = TimeSpan.FromMinutes(10);

    private Retention? unsaved = chosen;

    public async Task ThinAsync(CancellationToken cancellation)
    {
        if (unsaved is not null)
            await store.SaveAsync(unsaved);
        unsaved = null;
        if ((await store.ReadAsync()).Span is not { } span)
            return;
        while (await store.ThinSomeAsync(span) || await weather.ThinSomeAsync(span))
            cancellation.ThrowIfCancellationRequested();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Interval);
        do
        {
            try
            {
                await ThinAsync(stoppingToken);
            }
            catch (DbException failure)
            {
                Failed(logger, failure.Message);
            }
        } while (await timer.WaitForNextTickAsync(stoppingToken));
    }

    [LoggerMessage(LogLevel.Warning, "Old forecasts could not be thinned, and will be later: {Reason}")]
    private static partial void Failed(ILogger logger, string reason);
}
