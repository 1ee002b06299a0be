using MathNet.Numerics.LinearAlgebra;
using Wattcast.Archives;
using Wattcast.Preparation;
using Wattcast.Series;

namespace Wattcast.Models.Response;

/// <summary>What a history shows of the effect of price on load.</summary>
internal enum PriceVerdict
{
    LoadFalls,
    LoadRises,
    Unclear,
    PriceHardlyMoves,
}

/// <summary>
/// The effect of a price on the load then and in the hours after. It is a regression of load on the recent prices, with the clock, the calendar,
/// the inputs and earlier load held equal. Errors are clustered by day, since those of one day go together.
/// </summary>
/// <param name="BlockSteps">Intervals in each block of lags.</param>
/// <param name="Slopes">Load for each unit of a block's mean price, the latest block first.</param>
/// <param name="Covariance">Of the slopes, as [block, block].</param>
/// <param name="MeanLoad">Of the load's size.</param>
/// <param name="Prices">The mean, lowest and highest price in the history.</param>
/// <param name="FreeSpread">The deviation of the part of the price that the things held equal do not explain.</param>
internal sealed record PriceEffect(
    int BlockSteps,
    double[] Slopes,
    double[] Covariance,
    double MeanLoad,
    (double Mean, double Lowest, double Highest) Prices,
    double FreeSpread
)
{
    private const int MostLaterBlocks = 12,
        MostRows = 60_000,
        LeastClusters = 10;
    private const double ReboundHours = 6,
        LeastFreeShare = 0.005;

    public Elasticity Now => Over(0, 1);

    /// <summary>The later blocks together. Above zero, load that was put off comes back.</summary>
    public Elasticity Rebound => Over(1, Slopes.Length);

    /// <summary>Of a price that stays raised.</summary>
    public Elasticity Lasting => Over(0, Slopes.Length);

    public int ReboundSteps => BlockSteps * (Slopes.Length - 1);

    // 2.6 standard errors, since there are two ways to pass.
    public PriceVerdict Verdict =>
        !(FreeSpread > LeastFreeShare * Math.Abs(Prices.Mean)) ? PriceVerdict.PriceHardlyMoves
        : Now.Low > 0 ? PriceVerdict.LoadRises
        : Now.Value + 2.6 * Now.Error < 0 || Lasting.Value + 2.6 * Lasting.Error < 0 ? PriceVerdict.LoadFalls
        : Lasting.Low > 0 ? PriceVerdict.LoadRises
        : PriceVerdict.Unclear;

    public static PriceEffect Measure(History history)
    {
        var clean = CleanHistory.Whole(history);
        TimeGrid grid = history.Grid;
        int block = (grid.StepsIn(ReboundHours) + MostLaterBlocks - 1) / MostLaterBlocks,
            blocks = 1 + Math.Max(2, grid.StepsIn(ReboundHours) / block);
        var design = ResponseDesign.For(
            new ResponseShape(
                ResponseNet.Linear,
                0,
                history.Days >= 28 ? ResponseContext.Full : ResponseContext.Calendar
            ),
            history
        );
        var rows = new ResponseRows(design, clean, 0);
        RunningSums prices = new([.. rows.Prices.Select(price => (double)price)], 0),
            loads = new([.. rows.Loads.Select(load => (double)load)], 0);
        KnownInput price = history.Input(KnownInput.Price)!;
        double[] seen = [.. price.Values.Take(history.Count).Where(double.IsFinite)];
        int start = Math.Min(clean.End, Math.Max(blocks * block + 2, grid.StepsPerDay + 2)),
            spacing = 1 + clean.End / MostRows;
        int[] targets =
        [
            .. Enumerable
                .Range(start, clean.End - start)
                .Where(index => index % spacing == 0 && !double.IsNaN(clean.Trusted(index) + price[index])),
        ];
        int Cluster(int row) => grid.Clock(targets[row]).Day / (grid.IsDaily ? 7 : 1);
        var effect = new PriceEffect(
            block,
            new double[blocks],
            new double[blocks * blocks],
            clean.Filled.ToArray().Average(Math.Abs),
            (seen.Average(), seen.Min(), seen.Max()),
            design.PriceScale.Deviation
        );
        var held = new float[ResponseRows.Width(design)];
        IGrouping<int, int>[] clusters = [.. Enumerable.Range(0, targets.Length).GroupBy(Cluster)];
        if (clusters.Length < LeastClusters || targets.Length < 3 * (held.Length + blocks))
            return effect;

        Matrix<double> x = Matrix<double>.Build.DenseOfRowArrays(
            targets.Select(
                double[] (target) =>
                {
                    rows.Write(target, rows.Loads, rows.Prices, 0, held);
                    int before = target + 1 - blocks * block;
                    return
                    [
                        .. Enumerable
                            .Range(0, blocks)
                            .Select(lag => prices.Mean(target + 1 - (lag + 1) * block, target + 1 - lag * block)),
                        .. held.Skip(1),
                        loads.Mean(before - block, before),
                        prices.Mean(before - block, before),
                        loads.Mean(before - 2 * block, before - block),
                        prices.Mean(before - 2 * block, before - block),
                        loads.Mean(before - grid.StepsPerDay, before),
                        1,
                    ];
                }
            )
        );
        Vector<double> y = Vector<double>.Build.Dense(targets.Length, row => rows.Loads[targets[row]]);
        Matrix<double> inverse = (
            x.TransposeThisAndMultiply(x) + 1e-6 * Matrix<double>.Build.DenseIdentity(x.ColumnCount)
        ).Inverse();
        Vector<double> weights = inverse * x.TransposeThisAndMultiply(y),
            errors = y - x * weights;
        Matrix<double> pulls =
            Matrix<double>.Build.DenseOfRowVectors(
                clusters.Select(cluster => cluster.Select(row => x.Row(row) * errors[row]).Aggregate((a, b) => a + b))
            ) * inverse.SubMatrix(0, x.ColumnCount, 0, blocks);
        double unit = design.PriceScale.Deviation > 0 ? design.LoadScale.Deviation / design.PriceScale.Deviation : 0;
        double smallSample =
            clusters.Length / (clusters.Length - 3.0) * targets.Length / (targets.Length - x.ColumnCount);
        return effect with
        {
            Slopes = [.. weights.Take(blocks).Select(weight => weight * unit)],
            Covariance = (pulls.TransposeThisAndMultiply(pulls) * (smallSample * unit * unit)).ToRowMajorArray(),
            FreeSpread = design.PriceScale.Deviation / Math.Sqrt(inverse[0, 0] * targets.Length),
        };
    }

    public static PriceEffect Load(State state) =>
        new(
            state.Whole("block_steps", 1, 1440),
            state.Numbers("slopes"),
            state.Numbers("covariance", (long)Math.Pow(state.Numbers("slopes").Length, 2)),
            state.Number("mean_load"),
            (state.Number("mean_price"), state.Number("lowest_price"), state.Number("highest_price")),
            state.Number("free_spread")
        );

    public State Save() =>
        new()
        {
            { "block_steps", BlockSteps },
            { "slopes", Slopes },
            { "covariance", Covariance },
            { "mean_load", MeanLoad },
            { "mean_price", Prices.Mean },
            { "lowest_price", Prices.Lowest },
            { "highest_price", Prices.Highest },
            { "free_spread", FreeSpread },
        };

    /// <summary>The blocks from <paramref name="first"/> up to but not including <paramref name="end"/>, added up.</summary>
    public Elasticity Over(int first, int end)
    {
        IEnumerable<int> blocks = Enumerable.Range(first, end - first);
        double ratio = MeanLoad > 0 ? Math.Abs(Prices.Mean) / MeanLoad : 0;
        return new(
            ratio * blocks.Sum(block => Slopes[block]),
            ratio
                * Math.Sqrt(
                    Math.Max(0, blocks.Sum(one => blocks.Sum(other => Covariance[one * Slopes.Length + other])))
                )
        );
    }

    public Notice Describe(TimeGrid grid) =>
        Verdict switch
        {
            PriceVerdict.LoadFalls => new(
                NoticeKind.Training,
                $"Price elasticity, with 95% ranges: {Now} at once, {Rebound} over the next {TimeText.Length(grid.Step * ReboundSteps)}, and {Lasting} in all."
            ),
            PriceVerdict.LoadRises => new(
                NoticeKind.Training,
                $"Load rises with price in this history, with an elasticity of {(Now.Low > 0 ? Now : Lasting)}. "
                    + "Prices probably followed demand, so it cannot show what a new tariff would do.",
                IsWarning: true
            ),
            PriceVerdict.Unclear => new(
                NoticeKind.Training,
                "This history is too short or too noisy to show an effect of price"
                    + (Now.Error > 0 ? $": the elasticity is {Now} at once and {Lasting} in all." : "."),
                IsWarning: true
            ),
            _ => new(
                NoticeKind.Training,
                "The price hardly moves, or follows the clock alone, so this history cannot show its effect.",
                IsWarning: true
            ),
        };
}
