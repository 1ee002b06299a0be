using NodaTime;
using Wattcast.Cli.Shell;
using Wattcast.Evaluation;
using Wattcast.Fleets;
using Wattcast.Models;
using Wattcast.Series;

namespace Wattcast.Cli.Batches;

/// <summary>
/// Tests every node of a tree, reconciles the forecasts of each origin, and then gives them out node by node.
/// </summary>
internal sealed class HierarchyBacktest(HierarchyRun hierarchy, Hierarchy tree, Model[] models, BacktestOptions options)
    : IDisposable
{
    private readonly ForecastSpool spool = hierarchy.NewSpool();

    // [model][node]; null if the node failed.
    private readonly NodeTest?[][] tests = [.. models.Select(_ => new NodeTest?[tree.Names.Count])];
    private int[] tested = [];

    /// <summary>Does all the forecasting.</summary>
    /// <returns>The nodes that have results, meters first.</returns>
    public SeriesList Run(SeriesRun run, Session session)
    {
        WorkedNodes nodes = HierarchyRun.ForEachNode(tree, run, session, options.Fit, "Backtesting", Test);
        tested = [.. Enumerable.Range(0, tree.Names.Count).Where(nodes.IsDone)];
        foreach (NodeTest?[] byNode in tests)
        {
            Reconcile(byNode, session);
            foreach (int node in tested)
                byNode[node] = byNode[node]! with { Result = byNode[node]!.Result.With(nodes.Notices(node)) };
        }
        return new([.. tested.Select(node => tree.Names[node])], index => nodes.Series(tested[index]));
    }

    public bool IsMeter(SeriesTurn turn) => tested[turn.Index] < tree.Leaves;

    /// <summary>Scores the reconciled forecasts of one of the nodes that <see cref="Run"/> gave.</summary>
    public BacktestResult Replay(SeriesTurn turn, int model, Action<IssuedForecast> onIssued)
    {
        NodeTest test = tests[model][tested[turn.Index]]!;
        IEnumerable<Forecast> forecasts = test.ByOrigin.Values.Select(spool.Get);
        return Backtest.Rescore(test.Result, turn.Load, options, forecasts, onIssued, turn.Cancellation);
    }

    public void Dispose() => spool.Dispose();

    private void Test(int node, SeriesTurn turn)
    {
        var progress = new WorkShare(turn.Fit.Progress);
        List<NodeTest> done = [];
        foreach (Model model in models)
        {
            SortedList<Instant, SpooledForecast> byOrigin = [];
            FitOptions fit = turn.Fit with { Progress = new ProgressRelay(progress.Part(1.0 / models.Length).Report) };
            BacktestResult result = Forecaster.Replay(
                turn.Load,
                model,
                options with
                {
                    Fit = fit,
                },
                issued => byOrigin.Add(issued.Forecast.Origin.ToInstant(), spool.Put(issued.Forecast)),
                turn.Cancellation
            );
            done.Add(new(result, byOrigin));
        }
        // A node that fails with one model is left out for all, since they share the parents' series.
        foreach ((int model, NodeTest test) in done.Index())
            tests[model][node] = test;
    }

    private void Reconcile(NodeTest?[] byNode, Session session)
    {
        foreach (Instant origin in byNode.SelectMany(test => test?.ByOrigin.Keys ?? []).Distinct().ToArray())
        {
            session.Cancellation.ThrowIfCancellationRequested();
            Forecast? Read(int node) =>
                byNode[node] is { } test && test.ByOrigin.TryGetValue(origin, out var kept) ? spool.Get(kept) : null;

            foreach ((int node, Forecast moved) in hierarchy.Reconcile(tree, Read, session.Messages))
                byNode[node]!.ByOrigin[origin] = spool.Put(moved);
        }
    }

    private sealed record NodeTest(BacktestResult Result, SortedList<Instant, SpooledForecast> ByOrigin);
}
