using NodaTime;

namespace Wattcast.Series;

/// <summary>
/// Shares what depends only on a series' span, since the meters of one table mostly have the same. Threads may share
/// it.
/// </summary>
internal sealed class GridCache<T>
    where T : class
{
    private const int MostKept = 16;

    private readonly Dictionary<
        (DateTimeZone Zone, Instant Start, int Step, bool FollowsClock, int Count),
        Lazy<T>
    > kept = [];

    public T For(LoadSeries load, Func<T> make)
    {
        var key = (load.Zone, load.Grid.Start, load.Grid.StepSeconds, load.Grid.FollowsClock, load.Count);
        Lazy<T>? value;
        lock (kept)
        {
            if (!kept.TryGetValue(key, out value))
            {
                if (kept.Count == MostKept)
                    kept.Clear();
                kept[key] = value = new(make);
            }
        }
        return value.Value;
    }
}
