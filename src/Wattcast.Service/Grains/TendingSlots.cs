using Microsoft.Extensions.Hosting;

namespace Wattcast.Service.Grains;

/// <summary>
/// Lets only a few series be tended at once, off their grains' threads, so that a burst of uploads leaves room for
/// requests.
/// </summary>
internal sealed class TendingSlots(IHostApplicationLifetime lifetime) : IDisposable
{
    private static readonly int Count = Math.Max(2, Environment.ProcessorCount / 2);

    private readonly SemaphoreSlim slots = new(Count);

    /// <param name="work">It is started on the thread pool once there is room.</param>
    public async Task<T> RunAsync<T>(Func<CancellationToken, Task<T>> work)
    {
        await slots.WaitAsync(lifetime.ApplicationStopping);
        try
        {
            return await Task.Run(() => work(lifetime.ApplicationStopping));
        }
        finally
        {
            slots.Release();
        }
    }

    /// <summary>Waits for the work that has begun, so that none of it outlives the database.</summary>
    public async Task DrainAsync(CancellationToken patience)
    {
        for (int taken = 0; taken < Count; taken++)
            await slots.WaitAsync(patience);
    }

    public void Dispose() => slots.Dispose();
}
