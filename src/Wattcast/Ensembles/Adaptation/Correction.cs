using Wattcast.Archives;
using Wattcast.Numerics;
using Wattcast.Preparation;
using Wattcast.Series;

namespace Wattcast.Ensembles.Adaptation;

/// <summary>
/// Adds to a forecast a share of its recent errors, overall and at the same time of day, so that a new level or a
/// new solar roof is followed within days. The shares are a regression of each error on the biases seen before it.
/// </summary>
internal sealed class Correction
{
    /// <summary>The ridge penalty, which pulls the shares towards zero as much as so many days of errors.</summary>
    public const double PriorDays = 1.5;

    // Whether errors persist is a lasting trait of a site.
    private const double HalfLifeDays = 180;

    // Weighting by one over the residual gives least absolute error. Residuals below this, in typical errors, tie.
    private const double LeastResidual = 0.5;

    private readonly NormalEquations equations;
    private readonly double[] shares;

    public Correction(RecentErrors recent, NormalEquations equations)
        : this(recent, equations, equations.Solve(PriorDays)) { }

    private Correction(RecentErrors recent, NormalEquations equations, double[] shares)
    {
        Recent = recent;
        this.equations = equations;
        this.shares = shares;
    }

    public static Correction None { get; } = new(RecentErrors.None, new NormalEquations(RecentErrors.BiasCount));

    public RecentErrors Recent { get; }

    public static Correction Load(State state)
    {
        var equations = new NormalEquations(state.Numbers("equations"));
        return equations is { Features: RecentErrors.BiasCount, Outputs: 1 }
            ? new(RecentErrors.Load(state.Part("recent")), equations)
            : throw new InvalidDataException("its correction has the wrong size");
    }

    /// <summary>The weight of a row in the regression, given its residual in typical errors.</summary>
    public static double RowWeight(double residual) => 1 / Math.Max(LeastResidual, Math.Abs(residual));

    public State Save() => new() { { "recent", Recent.Save() }, { "equations", equations.ToPacked() } };

    /// <summary>A forecast with a share of each of its <see cref="RecentErrors.Biases"/> added.</summary>
    public double[] Apply(double[] forecast, double[][] biases)
    {
        var corrected = new double[forecast.Length];
        for (int lead = 0; lead < corrected.Length; lead++)
        {
            double shift = 0;
            for (int bias = 0; bias < shares.Length; bias++)
                shift += shares[bias] * biases[bias][lead];
            corrected[lead] = forecast[lead] + shift;
        }
        return corrected;
    }

    public Correction WithoutRecentErrors() => new(RecentErrors.None, equations, shares);

    public Correction Learn(IReadOnlyList<Outcome> outcomes, History history, double days)
    {
        RecentErrors recent = Recent.Learn(outcomes, history);
        // A short hindcast is not corrected, so it says nothing of the shares.
        if (outcomes is [{ Forecast.Biases: [] }, ..])
            return new(recent, equations, shares);
        NormalEquations learned = equations.Clone();
        learned.Decay(Fading.After(days, HalfLifeDays));
        if (Recent.Size == 0)
            return new(recent, learned);

        // Each day counts once, however fine the step.
        double weight = Math.Min(1, days) / outcomes.Count;
        var row = new float[RecentErrors.BiasCount];
        foreach (Outcome outcome in outcomes)
        {
            for (int bias = 0; bias < row.Length; bias++)
                row[bias] = (float)(outcome.Forecast.Biases[bias][outcome.Lead] / Recent.Size);
            double error = outcome.UncorrectedError / Recent.Size;
            learned.Add(row, error, weight * RowWeight(error - Statistics.Dot(row, shares)));
        }
        return new(recent, learned);
    }
}
