using System.Net;
using NodaTime;

namespace Wattcast.Service.Hosting;

/// <summary>
/// Limits guessing. Only different keys count, so that a client that keeps sending a revoked one does not shut out its
/// neighbours.
/// </summary>
internal sealed class KeyAttempts(IClock clock)
{
    public const int MostPerMinute = 20;

    private const int MostAddresses = 10_000;

    private readonly Dictionary<IPAddress, HashSet<string>> wrong = [];
    private Instant since;

    /// <exception cref="BusyException">The address has tried too many.</exception>
    public void Admit(IPAddress? address)
    {
        Instant now = clock.GetCurrentInstant();
        lock (wrong)
        {
            if (now - since >= Duration.FromMinutes(1) || wrong.Count == 0)
            {
                wrong.Clear();
                since = now;
            }
            if (wrong.GetValueOrDefault(address ?? IPAddress.None)?.Count >= MostPerMinute)
                throw new BusyException("Too many wrong keys came from this address. Wait a minute.", 60);
        }
    }

    public void Fail(IPAddress? address, string hash)
    {
        address ??= IPAddress.None;
        lock (wrong)
        {
            if (wrong.Count < MostAddresses)
                wrong.TryAdd(address, []);
            wrong.GetValueOrDefault(address)?.Add(hash);
        }
    }
}
