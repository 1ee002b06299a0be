using System.Numerics.Tensors;
using Wattcast.Preparation;

namespace Wattcast.Models.Arima;

/// <summary>Takes differences, and measures whether a series needs them.</summary>
internal static class Differencing
{
    private const double KpssAtFivePercent = 0.463;

    /// <summary>How many values at the start have nothing to be differenced from.</summary>
    public static int Lost(ArimaOrder[] orders) => orders.Sum(order => order.Lag * order.Differences);

    public static void Apply(ArimaOrder[] orders, Span<double> series)
    {
        foreach (LagPolynomial difference in Polynomials(orders))
            difference.Multiply(series);
    }

    public static void Undo(ArimaOrder[] orders, Span<double> series)
    {
        foreach (LagPolynomial difference in Polynomials(orders))
            difference.Divide(series);
    }

    /// <summary>The differenced series, without the values that are lost.</summary>
    public static double[] Of(ArimaOrder[] orders, double[] load)
    {
        double[] series = [.. load];
        Apply(orders, series);
        return series[Lost(orders)..];
    }

    /// <summary>
    /// The share of the movement within a period that repeats <paramref name="lag"/> later: a correlation, about a
    /// moving mean.
    /// </summary>
    public static double SeasonalStrength(double[] load, int period, int lag)
    {
        var sums = new RunningSums(load, 0);
        double[] shape =
        [
            .. load.Select(
                (value, index) =>
                {
                    int start = Math.Clamp(index - period / 2, 0, load.Length - period);
                    return value - sums.Mean(start, start + period);
                }
            ),
        ];
        double strength = TensorPrimitives.CosineSimilarity<double>(shape.AsSpan(lag), shape.AsSpan(..^lag));
        return double.IsFinite(strength) && load.Min() < load.Max() ? strength : 0;
    }

    /// <summary>
    /// Whether the KPSS test rejects a steady level. Its window is at least a period, since load stays correlated that
    /// long.
    /// </summary>
    public static bool Wanders(double[] series, int period)
    {
        int lags = Math.Min(series.Length / 4, Math.Max(period, SchwertLags(series.Length)));
        return Kpss(series, lags) > KpssAtFivePercent;
    }

    /// <summary>
    /// The statistic of Kwiatkowski, Phillips, Schmidt and Shin, with a Bartlett window. Zero for a constant.
    /// </summary>
    public static double Kpss(double[] series, int lags)
    {
        double mean = Statistics.Moments(series).Mean;
        double sum = 0;
        double squaredSums = 0;
        double[] centred = [.. series.Select(value => value - mean)];
        foreach (double value in centred)
        {
            sum += value;
            squaredSums += sum * sum;
        }
        double longRun = TensorPrimitives.SumOfSquares<double>(centred);
        for (int lag = 1; lag <= lags; lag++)
            longRun +=
                2
                * (1 - lag / (lags + 1.0))
                * TensorPrimitives.Dot<double>(centred.AsSpan(lag), centred.AsSpan(..^lag));
        return longRun > 0 ? squaredSums / (series.Length * longRun) : 0;
    }

    // Schwert's rule of thumb.
    private static int SchwertLags(int count) => (int)(12 * Math.Pow(count / 100.0, 0.25));

    private static IEnumerable<LagPolynomial> Polynomials(ArimaOrder[] orders) =>
        orders.SelectMany(order => Enumerable.Repeat(LagPolynomial.Difference(order.Lag), order.Differences));
}
