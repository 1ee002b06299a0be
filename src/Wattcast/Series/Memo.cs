using System.Collections.Concurrent;

namespace Wattcast.Series;

/// <summary>Results that are worked out once for each key. Threads may share it.</summary>
internal sealed class Memo
{
    private ConcurrentDictionary<object, Lazy<object>>? results;

    public T Get<T>(object key, Func<T> make)
        where T : class
    {
        LazyInitializer.EnsureInitialized(ref results, () => new(concurrencyLevel: 1, capacity: 8));
        return (T)results.GetOrAdd(key, _ => new Lazy<object>(make)).Value;
    }
}
