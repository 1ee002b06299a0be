using Wattcast.Series;

namespace Wattcast.Fleets;

/// <summary>Many series, each made when it is asked for, so that they need not all be in memory.</summary>
/// <param name="Count">How many there are.</param>
/// <param name="At">Gives one. If it cannot be used, it gives null or throws.</param>
internal sealed record Fleet(int Count, Func<int, LoadSeries?> At)
{
    /// <summary>
    /// A shorter series has no week of look-back with days to forecast after it, and is not learned from.
    /// </summary>
    public const int LeastDays = 10;

    /// <summary>The same, for steps so long that ten days hold few readings.</summary>
    public const int LeastReadings = 40;

    // These bound the time and the memory of training, whatever the size of the fleet.
    private const int MostSampled = 400;
    private const int MostSampledReadings = 1_500_000;

    // However long the series are, fewer would not show how meters differ.
    private const int LeastSampled = 24;

    // Some draws repeat, and some series are too short.
    private const int MostDraws = 4 * MostSampled;

    // Its multiples stay evenly spread wherever they stop.
    private const double GoldenRatio = 0.6180339887498949;

    /// <summary>In order, without those that cannot be used.</summary>
    public IEnumerable<LoadSeries> Usable() => Enumerable.Range(0, Count).Select(TryAt).OfType<LoadSeries>();

    /// <summary>
    /// Series from all through the fleet with its commonest step. One of middling length comes first.
    /// </summary>
    /// <param name="view">What may be seen of a series.</param>
    /// <param name="cancellation">Stops the work.</param>
    public History[] Sample(Func<LoadSeries, History> view, CancellationToken cancellation)
    {
        IEnumerable<int> draws = Enumerable.Range(0, MostDraws).Select(draw => (int)(draw * GoldenRatio % 1 * Count));
        List<History> found = [];
        long readings = 0;
        foreach (int index in draws.Distinct().Take(Count))
        {
            cancellation.ThrowIfCancellationRequested();
            History? history = TryAt(index) is { } load ? view(load) : null;
            if (history is null || !CanTeach(history))
                continue;
            found.Add(history);
            readings += history.Count;
            if (found.Count == MostSampled || (readings >= MostSampledReadings && found.Count >= LeastSampled))
                break;
        }
        IEnumerable<History> commonest = found.GroupBy(history => history.Step).MaxBy(group => group.Count())?.ToList()
            ?? [];
        History[] alike = [.. commonest.OrderBy(history => history.Count)];
        return [.. alike.Skip(alike.Length / 2), .. alike.Take(alike.Length / 2)];
    }

    private static bool CanTeach(History history)
    {
        int readings = history.Count - history.Readings.Count(double.NaN);
        return history.Days >= LeastDays && readings >= Math.Max(LeastReadings, history.Count / 2);
    }

    // A series that fails among others is reported when its own turn comes.
    private LoadSeries? TryAt(int index)
    {
        try
        {
            return At(index);
        }
        catch (WattcastException failure) when (Count > 1 && failure is not OptionException)
        {
            return null;
        }
    }
}
