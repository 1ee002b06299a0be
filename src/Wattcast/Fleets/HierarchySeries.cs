using NodaTime;
using Wattcast.Preparation;
using Wattcast.Series;

namespace Wattcast.Fleets;

/// <summary>
/// The series of every node of a hierarchy, all ending together. A parent's is the sum of its meters' cleaned readings.
/// </summary>
internal sealed class HierarchySeries
{
    private const int MostStaleDays = 7;

    private readonly Hierarchy hierarchy;
    private readonly Func<int, LoadSeries> meter;
    private readonly LoadSeries?[] parents;
    private readonly LoadSeries? latest;

    /// <param name="hierarchy">The nodes.</param>
    /// <param name="meter">Makes the series of a leaf. It is asked several times, so that none is kept.</param>
    /// <param name="cancellation">Stops the work.</param>
    public HierarchySeries(Hierarchy hierarchy, Func<int, LoadSeries> meter, CancellationToken cancellation)
    {
        (this.hierarchy, this.meter, parents) = (
            hierarchy,
            meter,
            new LoadSeries?[hierarchy.Names.Count - hierarchy.Leaves]
        );
        latest = Usable(meter, _ => true, cancellation).Select(one => one.Load).MaxBy(End);
    }

    /// <summary>
    /// Makes the parents' series, from the meters that count. A meter with no forecast must not, or its siblings would
    /// be given its load.
    /// </summary>
    public void AddUp(Predicate<int> counts, CancellationToken cancellation)
    {
        var sums = new List<double>?[parents.Length]; // The latest interval first.
        foreach ((int leaf, LoadSeries load) in Usable(Series, counts, cancellation))
        {
            ReadOnlySpan<double> filled = CleanHistory.Whole(new History(load, load.Count)).Filled;
            foreach (int parent in hierarchy.Ancestors(leaf).Select(node => node - hierarchy.Leaves))
            {
                List<double> sum = sums[parent] ??= [];
                if (filled.Length > sum.Count)
                    parents[parent] = load;
                sum.AddRange(new double[Math.Max(0, filled.Length - sum.Count)]);
                for (int back = 0; back < filled.Length; back++)
                    sum[back] += filled[^(back + 1)];
            }
        }
        // A parent takes the grid and the weather of its meter with the longest history.
        for (int parent = 0; parent < parents.Length; parent++)
        {
            if (parents[parent] is not { } longest)
                continue;
            LoadSeries total = longest.WithValues([.. Enumerable.Reverse(sums[parent]!)]);
            total = total.Excluded?.Mask(total) ?? total;
            parents[parent] = total with { Name = hierarchy.Names[hierarchy.Leaves + parent], Notices = [] };
        }
    }

    /// <exception cref="WattcastException">This node cannot be forecast with the others.</exception>
    public LoadSeries Series(int node)
    {
        if (node >= hierarchy.Leaves)
            return parents[node - hierarchy.Leaves]
                ?? throw new WattcastException($"None of the meters under \"{hierarchy.Names[node]}\" can be used.");
        LoadSeries load = meter(node);
        if (latest is null || hierarchy.Parents[node] == Hierarchy.NoParent || load.Count < load.Grid.StepsPerDay)
            return load;
        int end = load.Grid.IndexOf(End(latest));
        if (load.Step != latest.Step || load.Unit != latest.Unit || load.Grid[end] != End(latest))
            throw new WattcastException(
                $"\"{load.Name}\" cannot be added to \"{latest.Name}\": their steps or units differ. "
                    + "Resample with --step, or convert one."
            );
        if (end == load.Count)
            return load;
        string last = TimeText.Short(load.Grid.Zoned(load.Count));
        if (end - load.Count > MostStaleDays * load.Grid.StepsPerDay)
            throw new WattcastException(
                $"The readings of \"{load.Name}\" stop at {last}, over a week before the others. "
                    + "Add them, or take it out of the hierarchy."
            );
        History padded = new History(
            load.WithValues([.. load.Values, .. Enumerable.Repeat(double.NaN, end - load.Count), 0]),
            end
        );
        return load.WithValues([.. load.Values, .. CleanHistory.Whole(padded).Filled[load.Count..]]) with
        {
            Notices =
            [
                .. load.Notices,
                new(
                    NoticeKind.Assumed,
                    "meter_stops_early",
                    $"The readings stop at {last}, before the other meters'. Estimates stand in from there.",
                    [("time", last)]
                ),
            ],
        };
    }

    private IEnumerable<(int Leaf, LoadSeries Load)> Usable(
        Func<int, LoadSeries> make,
        Predicate<int> counts,
        CancellationToken cancellation
    )
    {
        for (int leaf = 0; leaf < hierarchy.Leaves; leaf++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (
                hierarchy.IsLinked(leaf)
                && counts(leaf)
                && OrNull(make, leaf) is { } load
                && load.Count >= load.Grid.StepsPerDay
            )
                yield return (leaf, load);
        }
    }

    private static Instant End(LoadSeries load) => load.Grid[load.Count];

    // A meter that cannot be used is reported when it is forecast.
    private static LoadSeries? OrNull(Func<int, LoadSeries> make, int leaf)
    {
        try
        {
            return make(leaf);
        }
        catch (WattcastException failure) when (failure is not OptionException)
        {
            return null;
        }
    }
}
