using System.Data.Common;

namespace Wattcast.Service.Upkeep;

/// <summary>Looks in on a training every second, with the share of it that is done, until it is disposed.</summary>
internal sealed class TrainingWatch : IAsyncDisposable, IProgress<double>
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    private readonly PeriodicTimer timer = new(Interval);
    private readonly Task watching;
    private double done;

    public TrainingWatch(Func<double, Task> look) => watching = WatchAsync(look);

    public void Report(double value) => done = value;

    /// <summary>No look follows it.</summary>
    public async ValueTask DisposeAsync()
    {
        timer.Dispose();
        await watching;
    }

    private async Task WatchAsync(Func<double, Task> look)
    {
        while (await timer.WaitForNextTickAsync())
        {
            try
            {
                await look(done);
            }
            catch (DbException)
            {
                // The training goes on, since its result is stored only if it is still wanted.
            }
        }
    }
}
