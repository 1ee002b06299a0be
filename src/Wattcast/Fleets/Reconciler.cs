using MathNet.Numerics.LinearAlgebra;
using Wattcast.Series;

namespace Wattcast.Fleets;

internal enum Reconciliation
{
    /// <summary>Parents are the sums of their meters' forecasts.</summary>
    BottomUp,

    /// <summary>MinT with each node's own variance. Its cost follows the number of nodes.</summary>
    Diagonal,

    /// <summary>MinT with the correlations of past errors too, shrunk towards none.</summary>
    Shrink,
}

/// <summary>
/// Moves the expected values of a hierarchy's forecasts so that they add up. Each node keeps its own bands, moved with
/// it. A parent's come from the errors of its own forecasts, so they allow for its meters erring together.
/// </summary>
internal static class Reconciler
{
    public const int MostNodesToShrink = 300;
    private const int LeastSharedPaths = 10;

    /// <summary>
    /// Whether there are few enough nodes, and enough past forecasts common to them, for
    /// <see cref="Reconciliation.Shrink"/>.
    /// </summary>
    public static bool CanShrink(IReadOnlyList<Forecast?> forecasts) =>
        forecasts.Count <= MostNodesToShrink && SharedStarts(forecasts).Count >= LeastSharedPaths;

    /// <param name="hierarchy">The nodes.</param>
    /// <param name="forecasts">
    /// With quantiles, by node. A meter with none counts as zero, and a parent with none has no say.
    /// </param>
    /// <param name="method">How.</param>
    public static Forecast?[] Reconcile(Hierarchy hierarchy, IReadOnlyList<Forecast?> forecasts, Reconciliation method)
    {
        int nodes = forecasts.Count;
        Forecast?[] linked = [.. forecasts.Select((forecast, node) => hierarchy.IsLinked(node) ? forecast : null)];
        int intervals = linked.FirstOrDefault(forecast => forecast is not null)?.Count ?? 0;
        Matrix<double>? correlation = method == Reconciliation.Shrink ? Correlation(linked) : null;
        double[][] means = [.. linked.Select(forecast => new double[forecast is null ? 0 : intervals])];
        for (int interval = 0; interval < intervals; interval++)
        {
            double[] values = [.. linked.Select(forecast => forecast?[interval].Mean ?? 0)];
            double least = 1e-9 * values.Max(Math.Abs) + 1e-100;
            double[] spreads =
            [
                .. linked.Select(
                    (forecast, node) =>
                        forecast is null
                            ? (node < hierarchy.Leaves ? least : least * 1e18)
                            : Math.Max(least, forecast[interval].Quantile(0.9) - forecast[interval].Quantile(0.1))
                ),
            ];
            if (correlation is not null)
                Project(hierarchy, values, spreads, correlation);
            else if (method == Reconciliation.Diagonal)
                ProjectOnTree(hierarchy, values, Array.ConvertAll(spreads, spread => spread * spread));
            for (int leaf = 0; leaf < hierarchy.Leaves; leaf++)
                values[leaf] = linked[leaf] is { } forecast ? Math.Max(forecast.Bands!.Floor, values[leaf]) : 0;
            hierarchy.AddUp(values);
            for (int node = 0; node < nodes; node++)
            {
                if (linked[node] is not null)
                    means[node][interval] = values[node];
            }
        }
        return [.. forecasts.Select((forecast, node) => linked[node]?.WithMeans(means[node]) ?? forecast)];
    }

    /// <summary>MinT: the coherent values nearest to these, measured by the covariance of their errors.</summary>
    internal static void Project(Hierarchy hierarchy, double[] values, double[] spreads, Matrix<double> correlation)
    {
        // A row for each parent: itself less its children, which must come to zero.
        Matrix<double> gaps = Matrix<double>.Build.Dense(values.Length - hierarchy.Leaves, values.Length, (row, node) =>
            node == hierarchy.Leaves + row ? 1
            : hierarchy.Parents[node] == hierarchy.Leaves + row ? -1
            : 0
        );
        Matrix<double> pulls = correlation
            .MapIndexed((row, column, value) => value * spreads[row] * spreads[column])
            .TransposeAndMultiply(gaps);
        Vector<double> vector = Vector<double>.Build.Dense(values);
        vector.Subtract(pulls * (gaps * pulls).Solve(gaps * vector), vector);
    }

    /// <summary>The same for independent errors, in one pass up the tree and one down.</summary>
    internal static void ProjectOnTree(Hierarchy hierarchy, double[] values, double[] variances)
    {
        double[] childSums = new double[values.Length],
            childVariances = new double[values.Length];
        for (int node = 0; node < values.Length; node++)
        {
            if (node >= hierarchy.Leaves)
            {
                double ownShare = childVariances[node] / (childVariances[node] + variances[node]);
                values[node] = double.Lerp(childSums[node], values[node], ownShare);
                variances[node] *= ownShare;
            }
            int parent = hierarchy.Parents[node];
            if (parent != Hierarchy.NoParent)
            {
                childSums[parent] += values[node];
                childVariances[parent] += variances[node];
            }
        }
        for (int node = values.Length - 1; node >= 0; node--)
        {
            int parent = hierarchy.Parents[node];
            if (parent != Hierarchy.NoParent)
                values[node] += (values[parent] - childSums[parent]) * variances[node] / childVariances[parent];
        }
    }

    private static HashSet<NodaTime.Instant> SharedStarts(IReadOnlyList<Forecast?> forecasts) =>
        forecasts
            .OfType<Forecast>()
            .Select(forecast => forecast.Bands!.Paths.Paths.Select(path => path.Start).ToHashSet())
            .DefaultIfEmpty([])
            .Aggregate((common, own) => [.. common.Intersect(own)]);

    /// <summary>
    /// Shrunk as Schäfer and Strimmer do, with each past forecast as one observation, since its leads err together.
    /// </summary>
    private static Matrix<double> Correlation(Forecast?[] forecasts)
    {
        NodaTime.Instant[] starts = [.. SharedStarts(forecasts).Order()];
        int leads = forecasts.OfType<Forecast>().Min(forecast => forecast.Bands!.Paths.Paths[0].Scores.Length);
        Dictionary<NodaTime.Instant, float[]>?[] paths =
        [
            .. forecasts.Select(forecast =>
                forecast?.Bands!.Paths.Paths.ToDictionary(path => path.Start, path => path.Scores)
            ),
        ];
        Matrix<double> sum = Matrix<double>.Build.Dense(forecasts.Length, forecasts.Length),
            squares = sum.Clone();
        foreach (NodaTime.Instant start in starts)
        {
            Matrix<double> scores = Matrix<double>.Build.DenseOfRowArrays(
                paths.Select(own =>
                    own is null ? new double[leads] : own[start].Take(leads).Select(score => (double)score).ToArray()
                )
            );
            Matrix<double> products = scores.TransposeAndMultiply(scores);
            (sum, squares) = (sum + products, squares + products.PointwiseMultiply(products));
        }
        Matrix<double> sizes = sum.Diagonal()
            .OuterProduct(sum.Diagonal())
            .Map(product => product > 0 ? Math.Sqrt(product) : double.PositiveInfinity, Zeros.Include);
        Matrix<double> correlation = sum.PointwiseDivide(sizes);
        Matrix<double> variance = (squares - sum.PointwiseMultiply(sum) / starts.Length).PointwiseDivide(
            sizes.PointwiseMultiply(sizes)
        );
        double signal = correlation.StrictlyUpperTriangle().Enumerate().Sum(value => value * value);
        double shrinkage =
            signal > 0 ? Math.Clamp(variance.StrictlyUpperTriangle().Enumerate().Sum() / signal, 0.05, 1) : 1;
        return correlation.MapIndexed(
            (row, column, value) => row == column ? 1 : (1 - shrinkage) * value,
            Zeros.Include
        );
    }
}
