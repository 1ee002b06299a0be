using Wattcast.Archives;
using Wattcast.Cli.Shell;
using Wattcast.Evaluation;
using Wattcast.Fleets;
using Wattcast.Models;
using Wattcast.Series;

namespace Wattcast.Cli.Batches;

/// <summary>A series' place among the others.</summary>
internal enum Level
{
    Meter,
    Parent,
    Top,
}

/// <summary>A forecast with its readings, and its explanation if one will be shown.</summary>
internal sealed record SeriesForecast(LoadSeries Load, Forecast Forecast, Explanation? Why, Level Level = Level.Meter);

/// <summary>The nodes of a tree, once each has been worked on.</summary>
/// <param name="Series">Makes a node's series.</param>
/// <param name="IsDone">Whether its work succeeded.</param>
/// <param name="Notices">What its result must say of the meters under it.</param>
internal sealed record WorkedNodes(Func<int, LoadSeries> Series, Func<int, bool> IsDone, Func<int, Notice[]> Notices);

/// <summary>Forecasts the meters of a tree, then its parents, and hands them on once they add up.</summary>
internal sealed class HierarchyRun(
    string path,
    IReadOnlyList<(string Series, string Parent, string Place)> links,
    Reconciliation method
)
{
    private const int NamesShown = 5;

    private bool hasToldOfStandIn;

    public string Path => path;

    /// <exception cref="WattcastException">The tree does not fit the series.</exception>
    public Hierarchy Tree(SeriesRun run, Messages messages)
    {
        var tree = Hierarchy.From(links, run.Names);
        if (
            Enumerable
                .Range(0, tree.Leaves)
                .Where(leaf => tree.Parents[leaf] == Hierarchy.NoParent)
                .Select(leaf => tree.Names[leaf])
                .ToArray()
            is [_, ..] outside
        )
            messages.Note(
                $"These series have no parent in {path}, so they are forecast alone and are in no total: "
                    + $"{Some(outside)}."
            );
        if (tree.Names.Skip(tree.Leaves).Intersect(run.Names).ToArray() is [_, ..] measured)
            messages.Note(
                "A parent is forecast as the sum of its meters, so the readings of these are not used: "
                    + $"{Some(measured)}."
            );
        return tree;
    }

    public IEnumerable<SeriesForecast> Forecast(
        Hierarchy tree,
        SeriesRun run,
        Session session,
        FitOptions fit,
        Func<SeriesTurn, SeriesForecast> forecast
    )
    {
        using ForecastSpool spool = NewSpool();
        var kept = new SpooledForecast?[tree.Names.Count];
        WorkedNodes nodes = ForEachNode(tree, run, session, fit, "Forecasting", (node, turn) =>
        {
            SeriesForecast outcome = forecast(turn);
            kept[node] = spool.Put(outcome.Forecast, outcome.Why);
        });
        Forecast? Read(int node) => kept[node] is { } place ? spool.Get(place) : null;
        foreach ((int node, Forecast moved) in Reconcile(tree, Read, session.Messages))
        {
            session.Cancellation.ThrowIfCancellationRequested();
            Forecast result = nodes.Notices(node).Aggregate(moved, (each, notice) => each.With(notice));
            Level level =
                node < tree.Leaves ? Level.Meter
                : tree.Parents[node] == Hierarchy.NoParent ? Level.Top
                : Level.Parent;
            yield return new(nodes.Series(node), result, spool.Explain(kept[node]!.Value, result), level);
        }
    }

    /// <summary>Works on each meter, and then on each parent as the sum of the meters that did not fail.</summary>
    public static WorkedNodes ForEachNode(
        Hierarchy tree,
        SeriesRun run,
        Session session,
        FitOptions fit,
        string activity,
        Action<int, SeriesTurn> work
    )
    {
        Dictionary<string, int> places = run.Names.Index().ToDictionary(series => series.Item, series => series.Index);
        var series = new HierarchySeries(tree, leaf => run.Series(places[tree.Names[leaf]]), session.Cancellation);
        var isDone = new bool[tree.Names.Count];
        void Run(string what, int first, int end) =>
            run.ForEach(
                $"{activity} {what}",
                fit,
                turn =>
                {
                    work(first + turn.Index, turn);
                    isDone[first + turn.Index] = true;
                },
                new([.. tree.Names.Take(first..end)], index => series.Series(first + index))
            );

        Run("meters", 0, tree.Leaves);
        series.AddUp(leaf => isDone[leaf], session.Cancellation);
        Run("totals", tree.Leaves, tree.Names.Count);

        ILookup<int, string> leftOut = Enumerable
            .Range(0, tree.Leaves)
            .Where(leaf => !isDone[leaf])
            .SelectMany(leaf => tree.Ancestors(leaf).Select(parent => (Parent: parent, Meter: tree.Names[leaf])))
            .ToLookup(link => link.Parent, link => link.Meter);
        return new(
            series.Series,
            node => isDone[node],
            node => leftOut.Contains(node) ? [LeftOut([.. leftOut[node]])] : []
        );
    }

    public ForecastSpool NewSpool() => new(keepsPaths: method == Reconciliation.Shrink, new Spool());

    /// <summary>The forecasts of one origin, by the method that was asked for if that can be done.</summary>
    public IEnumerable<(int Node, Forecast Forecast)> Reconcile(
        Hierarchy tree,
        Func<int, Forecast?> read,
        Messages messages
    ) => Reconciler.Reconcile(tree, read, Feasible(tree, read, messages));

    private static Notice LeftOut(string[] meters) =>
        new(
            NoticeKind.Gap,
            "total_leaves_out_meters",
            $"This total leaves out meters that could not be forecast: {Some(meters)}.",
            [("count", meters.Length)],
            isWarning: true
        );

    private static string Some(string[] names) =>
        string.Join(", ", names.Take(NamesShown))
        + (names.Length > NamesShown ? $" and {Words.Fixed(names.Length - NamesShown, 0)} more" : "");

    private Reconciliation Feasible(Hierarchy tree, Func<int, Forecast?> read, Messages messages)
    {
        bool CanShrink() =>
            tree.Names.Count <= Reconciler.MostNodesToShrink
            && Reconciler.CanShrink([.. tree.Names.Select((_, node) => tree.IsLinked(node) ? read(node) : null)]);

        if (method != Reconciliation.Shrink || CanShrink())
            return method;
        if (hasToldOfStandIn)
            return Reconciliation.Diagonal;
        hasToldOfStandIn = true;
        messages.Note(
            $"--reconcile shrink needs at most {Reconciler.MostNodesToShrink} series, "
                + "and past forecasts common to them all, "
                + "which a shared model and short histories do not give. diagonal stands in."
        );
        return Reconciliation.Diagonal;
    }
}
