using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;
using Wattcast.Preparation;

namespace Wattcast.Models.Arima;

/// <summary>
/// A fitted process, and its AICc on the differenced load scaled to unit variance. Only differences of AICc mean
/// anything.
/// </summary>
internal sealed record ArimaFit(ArimaProcess Process, double Aicc);

/// <summary>
/// The Gaussian likelihood of one differenced series, conditional on no shocks before its start.
/// Every order is scored on the same observations, so their AICc can be compared. One thread uses it.
/// </summary>
internal sealed class ArimaLikelihood
{
    // The search stops once another step could not change which order has the best AICc.
    private const int MostIterations = 100;
    private const double GradientTolerance = 1e-5;
    private const double ParameterTolerance = 1e-7;
    private const double LossTolerance = 1e-8;

    // It keeps the logarithm of a perfect fit finite.
    private const double LeastVariance = 1e-12;

    // The step of the finite difference through the map to stable coefficients.
    private const double Nudge = 1e-6;

    // A short series gives no more than one part in so many to the warm-up.
    private const int WarmUpParts = 10;

    private readonly double[] series;
    private readonly double[] weights;
    private readonly double[] shocks;
    private readonly double[] scoredShocks;
    private readonly double[] filtered;
    private readonly double mean;
    private readonly int fixedParameters;

    /// <param name="load">With no NaN.</param>
    /// <param name="trusted">Which values are readings. The others feed the filter and are not scored.</param>
    /// <param name="differences">Only the lags and differences count.</param>
    public ArimaLikelihood(double[] load, bool[] trusted, ArimaOrder[] differences)
    {
        int lost = Differencing.Lost(differences);
        series = Differencing.Of(differences, load);
        // The first errors mostly show that the filter starts from nothing.
        int warmUp = Math.Min(ArimaOrder.MostTerms, series.Length / WarmUpParts);
        weights = [.. series.Select((_, index) => index >= warmUp && trusted[lost + index] ? 1.0 : 0)];
        Observations = (int)weights.Sum();
        (double centre, double deviation) = Statistics.Moments([.. series.Where((_, index) => trusted[lost + index])]);
        mean = lost == 0 ? centre : 0;
        // The variance, and the mean if there is one.
        fixedParameters = lost == 0 ? 2 : 1;
        double size = double.Hypot(deviation, centre - mean);
        series = [.. series.Select(value => size > 0 ? (value - mean) / size : 0)];
        shocks = new double[series.Length];
        scoredShocks = new double[series.Length];
        filtered = new double[series.Length];
    }

    public int Observations { get; }

    public ArimaFit Fit(ArimaOrder[] orders, CancellationToken cancellation)
    {
        double[] best = new double[orders.Sum(order => order.Terms)];
        double least = Evaluate(orders, best).Loss;
        try
        {
            if (best.Length > 0)
            {
                new BfgsMinimizer(GradientTolerance, ParameterTolerance, LossTolerance, MostIterations).FindMinimum(
                    ObjectiveFunction.Gradient(Objective),
                    Vector<double>.Build.Dense(best.Length)
                );
            }
        }
        catch (Exception stalled) when (stalled is OptimizationException or ArgumentException)
        {
            // On a ridge, where terms cancel or a root nears the unit circle, the search gives up. Its best point is
            // still a valid model.
        }
        int parameters = best.Length + fixedParameters;
        int spare = Observations - parameters - 1;
        return new(
            Process(orders, best),
            spare > 0 ? Observations * (least + 2.0 * parameters / spare) : double.PositiveInfinity
        );

        (double, Vector<double>) Objective(Vector<double> point)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] free = point.ToArray();
            (double loss, double[] gradient) = Evaluate(orders, free);
            if (loss < least)
            {
                least = loss;
                best = free;
            }
            return (loss, Vector<double>.Build.Dense(gradient));
        }
    }

    /// <summary>
    /// The log of the mean squared shock, and its gradient in the free parameters of
    /// <see cref="LagPolynomial.Stable"/>.
    /// </summary>
    public (double Loss, double[] Gradient) Evaluate(ArimaOrder[] orders, double[] free)
    {
        ArimaProcess process = Process(orders, free);
        series.CopyTo(shocks, 0);
        process.ToShocks(shocks);
        TensorPrimitives.Multiply<double>(shocks, weights, scoredShocks);
        double count = Math.Max(1, Observations);
        double squares = TensorPrimitives.SumOfSquares<double>(scoredShocks) + count * LeastVariance;

        var gradient = new double[free.Length];
        int first = 0;
        for (int index = 0; index < process.Factors.Length; index++)
        {
            LagPolynomial factor = process.Factors[index];
            double[] slopes = Slopes(factor);
            double[] own = free[first..(first + slopes.Length)];
            for (int term = 0; term < own.Length; term++)
            {
                double[] nudged = [.. own];
                nudged[term] += Nudge;
                double[] moved = LagPolynomial.Stable(factor.Lag, nudged).Coefficients;
                double change = slopes
                    .Select((slope, other) => slope * (moved[other] - factor.Coefficients[other]))
                    .Sum();
                gradient[first + term] = (index % 2 == 0 ? 2 : -2) * change / (Nudge * squares);
            }
            first += own.Length;
        }
        return (Math.Log(squares / count), gradient);
    }

    // The filters commute, so a coefficient moves the shocks by their own lagged copy, divided by its polynomial.
    private double[] Slopes(LagPolynomial factor)
    {
        var slopes = new double[factor.Coefficients.Length];
        if (slopes.Length == 0)
            return slopes;
        shocks.CopyTo(filtered, 0);
        factor.Divide(filtered);
        for (int term = 0, lag = factor.Lag; term < slopes.Length && lag < series.Length; term++, lag += factor.Lag)
            slopes[term] = TensorPrimitives.Dot<double>(scoredShocks.AsSpan(lag), filtered.AsSpan(..^lag));
        return slopes;
    }

    private ArimaProcess Process(ArimaOrder[] orders, ReadOnlySpan<double> free)
    {
        List<LagPolynomial> factors = [];
        foreach (ArimaOrder order in orders)
        {
            factors.Add(LagPolynomial.Stable(order.Lag, free[..order.Ar]));
            factors.Add(LagPolynomial.Stable(order.Lag, free[order.Ar..order.Terms]));
            free = free[order.Terms..];
        }
        return new(orders, [.. factors], mean);
    }
}
