using System.Runtime.CompilerServices;
using Wattcast.Numerics;

namespace Wattcast.Neural.Analogs;

/// <summary>The rows of an attention layer's output are [result, head].</summary>
internal static class RegressionAttention
{
    /// <summary>
    /// The regression's value at the sample: its intercept, as covariates are measured from the sample's.
    /// </summary>
    public const int Fit = 0;

    /// <summary>The weighted mean outcome, which is what plain attention gives.</summary>
    public const int Mean = 1;

    /// <summary>The weighted mean size of the regression's residuals.</summary>
    public const int Spread = 2;

    public const int ResultsPerHead = 3;
}

/// <summary>
/// Attention that fits a line where plain attention takes a mean. Each head weights the analogs by a softmax of its
/// query times their keys, and solves a ridge regression of their outcomes on their covariates. The network also sets
/// each slope's prior and penalty, so few analogs give what it knows, and many give what they show.
/// </summary>
internal sealed unsafe class RegressionAttention<T> : Layer
    where T : struct, IFloats<T>
{
    private const int Width = AnalogSet.Width;
    private const int Intercept = 1;

    private readonly Workspace workspace;
    private readonly AnalogSpec spec;
    private readonly Signal controls;
    private readonly AnalogSet[] sets;

    // Backward reads these, so in training each lane has its own.
    private readonly Tape weights; // [head, analog]
    private readonly Tape residuals; // [head, analog]
    private readonly Tape equations; // [head, 16, 16], with the penalties
    private readonly Tape slopes; // [head, 16]

    private readonly float* penalties; // As the controls: the exponential of each.
    private readonly float* byColumn; // [column, analog]
    private readonly float* byHead; // [head, analog]
    private readonly float* adjoints; // [head, 16]
    private readonly float* queryGradients; // [head, key]

    public RegressionAttention(Workspace workspace, AnalogSpec spec, Signal controls, AnalogSet[] sets)
    {
        this.workspace = workspace;
        this.spec = spec;
        this.controls = controls;
        this.sets = sets;
        weights = ForEachLane(spec.Heads * spec.MostAnalogs);
        residuals = ForEachLane(spec.Heads * spec.MostAnalogs);
        equations = ForEachLane(spec.Heads * Width * Width);
        slopes = ForEachLane(spec.Heads * Width);
        penalties = workspace.Rows(controls.Features);
        byColumn = workspace.Floats(Width * spec.MostAnalogs);
        byHead = workspace.Floats(spec.Heads * spec.MostAnalogs);
        adjoints = workspace.Floats(spec.Heads * Width);
        queryGradients = workspace.Floats(spec.Heads * spec.Keys);
        Output = workspace.NewSignal(1, spec.Heads * RegressionAttention.ResultsPerHead);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Forward()
    {
        for (int head = 0; head < spec.Heads; head++)
        {
            int end = PenaltyAt(head, Width, lane: 0);
            for (int at = PenaltyAt(head, AnalogSet.FirstCovariate, lane: 0); at < end; at += T.Count)
                FloatMath.Exp(T.Load(controls.Values + at)).Store(penalties + at);
        }
        for (int lane = 0; lane < workspace.Pass.Samples; lane++)
        {
            Attend(lane);
            for (int head = 0; head < spec.Heads; head++)
                Regress(lane, head);
            MeasureResiduals(lane);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Backward()
    {
        Workspace.Clear(controls.Gradients, controls.Size);
        for (int lane = 0; lane < workspace.Pass.Samples; lane++)
        {
            SolveAdjoints(lane);
            BackToQueries(lane);
        }
    }

    private Tape ForEachLane(int floats) =>
        new(workspace.Floats((workspace.Trains ? workspace.Lanes : 2) * floats), floats, workspace.Trains);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int QueryAt(int head, int key, int lane) => (head * spec.ControlsPerHead + key) * controls.Lanes + lane;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int PenaltyAt(int head, int column, int lane) =>
        QueryAt(head, spec.Keys + column - AnalogSet.FirstCovariate, lane);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int PriorAt(int head, int column, int lane) => PenaltyAt(head, AnalogSet.MostCovariates + column, lane);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ResultAt(int result, int head, int lane) => (result * spec.Heads + head) * controls.Lanes + lane;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Attend(int lane)
    {
        AnalogSet set = sets[lane];
        for (int head = 0; head < spec.Heads; head++)
            Workspace.Copy(set.MaskRow, weights[lane] + head * set.Count, set.Count);
        var scores = new MatrixProduct
        {
            Rows = spec.Heads,
            Depth = set.Keys,
            Columns = set.Count,
            ARowStride = spec.ControlsPerHead * controls.Lanes,
            ADepthStride = controls.Lanes,
            Stride = set.Count,
            Accumulate = true,
        };
        scores.Run<T>(controls.Values + lane, set.KeyRows, weights[lane]);
        for (int head = 0; head < spec.Heads; head++)
            Softmax.Apply<T>(weights[lane] + head * set.Count, set.Count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Regress(int lane, int head)
    {
        AnalogSet set = sets[lane];
        float* rows = equations[lane] + head * Width * Width;
        float* solution = slopes[lane] + head * Width;
        LocalRegression<T>.Accumulate(set, weights[lane] + head * set.Count, byColumn, rows);
        for (int column = AnalogSet.FirstCovariate; column < set.Columns; column++)
        {
            float penalty = LocalRegression<T>.LeastPenalty + penalties[PenaltyAt(head, column, lane)];
            rows[column * Width + column] += penalty;
            rows[column * Width] += penalty * controls.Values[PriorAt(head, column, lane)];
        }
        LocalRegression<T>.Solve(rows, set.Columns, solution);
        Output.Values[ResultAt(RegressionAttention.Fit, head, lane)] = solution[Intercept];
        Output.Values[ResultAt(RegressionAttention.Mean, head, lane)] = rows[Intercept * Width];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MeasureResiduals(int lane)
    {
        AnalogSet set = sets[lane];
        Combine(set, slopes[lane], residuals[lane]);
        for (int head = 0; head < spec.Heads; head++)
        {
            float* own = residuals[lane] + head * set.Count;
            float* weight = weights[lane] + head * set.Count;
            for (int at = 0; at < set.Count; at += T.Count)
            {
                T residual = T.Load(set.ByColumn + at) - T.Load(own + at);
                residual.Store(own + at);
                (T.Abs(residual) * T.Load(weight + at)).Store(byHead + at);
            }
            Output.Values[ResultAt(RegressionAttention.Spread, head, lane)] = Sums.Of(byHead, set.Count);
        }
    }

    /// <summary>sums[head, analog] = factors[head, column] x columns[column, analog]</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Combine(AnalogSet set, float* factors, float* sums)
    {
        var product = new MatrixProduct
        {
            Rows = spec.Heads,
            Depth = set.Columns,
            Columns = set.Count,
            ARowStride = Width,
            ADepthStride = 1,
            Stride = set.Count,
        };
        product.Run<T>(factors, set.ByColumn, sums);
    }

    // The adjoint solves the same equations for the gradient at the slopes, and gives those of the priors and
    // penalties.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SolveAdjoints(int lane)
    {
        AnalogSet set = sets[lane];
        for (int head = 0; head < spec.Heads; head++)
        {
            float toSpread = Output.Gradients[ResultAt(RegressionAttention.Spread, head, lane)];
            for (int at = head * set.Count; at < (head + 1) * set.Count; at += T.Count)
            {
                T signed = T.IfLess(T.Load(residuals[lane] + at), default, toSpread, -toSpread);
                FloatMath.Flush(signed * T.Load(weights[lane] + at)).Store(byHead + at);
            }
        }
        var toSlopes = new MatrixProduct
        {
            Rows = spec.Heads,
            Depth = set.Count,
            Columns = Width,
            ARowStride = set.Count,
            ADepthStride = 1,
            Stride = Width,
        };
        toSlopes.Run<T>(byHead, set.ByAnalog, adjoints);
        for (int head = 0; head < spec.Heads; head++)
        {
            float* rows = equations[lane] + head * Width * Width;
            float* adjoint = adjoints + head * Width;
            adjoint[Intercept] += Output.Gradients[ResultAt(RegressionAttention.Fit, head, lane)];
            for (int column = Intercept; column < set.Columns; column++)
                rows[column * Width] = adjoint[column];
            LocalRegression<T>.Solve(rows, set.Columns, adjoint);
            for (int column = AnalogSet.FirstCovariate; column < set.Columns; column++)
            {
                int penalty = PenaltyAt(head, column, lane);
                int prior = PriorAt(head, column, lane);
                float pull = controls.Values[prior] - slopes[lane][head * Width + column];
                controls.Gradients[penalty] = adjoint[column] * pull * penalties[penalty];
                controls.Gradients[prior] = adjoint[column] * (LocalRegression<T>.LeastPenalty + penalties[penalty]);
            }
        }
    }

    // An analog's weight moves the slopes by its residual times the adjoint's value at it.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void BackToQueries(int lane)
    {
        AnalogSet set = sets[lane];
        Combine(set, adjoints, byHead);
        for (int head = 0; head < spec.Heads; head++)
        {
            T toMean = Output.Gradients[ResultAt(RegressionAttention.Mean, head, lane)];
            T toSpread = Output.Gradients[ResultAt(RegressionAttention.Spread, head, lane)];
            float* toWeights = byHead + head * set.Count;
            for (int at = 0; at < set.Count; at += T.Count)
            {
                T residual = T.Load(residuals[lane] + head * set.Count + at);
                T direct = T.MultiplyAdd(toMean, T.Load(set.ByColumn + at), toSpread * T.Abs(residual));
                T.MultiplyAdd(T.Load(toWeights + at), residual, direct).Store(toWeights + at);
            }
            Softmax.Backward<T>(weights[lane] + head * set.Count, toWeights, set.Count);
        }
        Workspace.Clear(queryGradients, spec.Heads * spec.Keys);
        var toQueries = new LaneProduct
        {
            Rows = spec.Heads,
            Columns = set.Keys,
            Steps = 1,
            Lanes = set.Count,
            AStepStride = set.Count,
            Stride = spec.Keys,
        };
        toQueries.AddTo<T>(queryGradients, byHead, set.KeyRows);
        for (int head = 0; head < spec.Heads; head++)
        {
            for (int key = 0; key < set.Keys; key++)
                controls.Gradients[QueryAt(head, key, lane)] = queryGradients[head * spec.Keys + key];
        }
    }
}
