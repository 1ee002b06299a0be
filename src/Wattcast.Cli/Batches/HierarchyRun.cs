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

/// <summary>Forecasts the meters of a tree, then its parents, and hands them on once they add up.</summary>
internal sealed class HierarchyRun(
    string path,
    IReadOnlyList<(string Series, string Parent, string Place)> links,
    Reconciliation method
)
{
    private const int NamesShown = 5;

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
        Dictionary<string, int> places = run.Names.Index().ToDictionary(series => series.Item, series => series.Index);
        var series = new HierarchySeries(tree, leaf => run.Series(places[tree.Names[leaf]]), session.Cancellation);
        var forecasts = new Forecast?[tree.Names.Count];
        var reasons = new Explanation?[tree.Names.Count];
        void Run(string activity, int first, int end) =>
            run.ForEach(
                activity,
                fit,
                turn =>
                {
                    SeriesForecast outcome = forecast(turn);
                    (forecasts[first + turn.Index], reasons[first + turn.Index]) = (outcome.Forecast, outcome.Why);
                },
                new([.. tree.Names.Take(first..end)], index => series.Series(first + index))
            );

        Run("Forecasting meters", 0, tree.Leaves);
        series.AddUp(leaf => forecasts[leaf] is not null, session.Cancellation);
        Run("Forecasting totals", tree.Leaves, tree.Names.Count);

        Forecast?[] reconciled = Reconciler.Reconcile(tree, forecasts, Feasible(tree, forecasts, session.Messages));
        ILookup<int, string> leftOut = Enumerable
            .Range(0, tree.Leaves)
            .Where(leaf => forecasts[leaf] is null)
            .SelectMany(leaf => tree.Ancestors(leaf).Select(parent => (Parent: parent, Meter: tree.Names[leaf])))
            .ToLookup(link => link.Parent, link => link.Meter);
        for (int node = 0; node < reconciled.Length; node++)
        {
            session.Cancellation.ThrowIfCancellationRequested();
            if (reconciled[node] is not { } result)
                continue;
            if (leftOut.Contains(node))
                result = result.With(
                    new Notice(
                        NoticeKind.Gap,
                        "total_leaves_out_meters",
                        $"This total leaves out meters that could not be forecast: {Some([.. leftOut[node]])}.",
                        [("count", leftOut[node].Count())],
                        isWarning: true
                    )
                );
            yield return new(
                series.Series(node),
                result,
                reasons[node],
                node < tree.Leaves ? Level.Meter
                    : tree.Parents[node] == Hierarchy.NoParent ? Level.Top
                    : Level.Parent
            );
        }
    }

    private static string Some(string[] names) =>
        string.Join(", ", names.Take(NamesShown))
        + (names.Length > NamesShown ? $" and {Words.Fixed(names.Length - NamesShown, 0)} more" : "");

    private Reconciliation Feasible(Hierarchy tree, Forecast?[] forecasts, Messages messages)
    {
        if (
            method != Reconciliation.Shrink
            || Reconciler.CanShrink([.. forecasts.Select((forecast, node) => tree.IsLinked(node) ? forecast : null)])
        )
            return method;
        messages.Note(
            $"--reconcile shrink needs at most {Reconciler.MostNodesToShrink} series, "
                + "and past forecasts common to them all, "
                + "which a shared model and short histories do not give. diagonal stands in."
        );
        return Reconciliation.Diagonal;
    }
}
