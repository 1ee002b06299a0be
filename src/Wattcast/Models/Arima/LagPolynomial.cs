namespace Wattcast.Models.Arima;

/// <summary>
/// 1 + c[0] B^lag + c[1] B^(2 lag) + ..., where B steps back one interval. It takes a series to be zero before its
/// start.
/// </summary>
internal sealed record LagPolynomial(int Lag, double[] Coefficients)
{
    // It keeps every root clear of the unit circle.
    private const double MostCorrelation = 0.9999;

    public static LagPolynomial Difference(int lag) => new(lag, [-1]);

    /// <summary>
    /// Any numbers give a polynomial with every root outside the unit circle: they are squeezed into partial
    /// autocorrelations, which the Durbin-Levinson recursion turns into coefficients.
    /// </summary>
    public static LagPolynomial Stable(int lag, ReadOnlySpan<double> free)
    {
        var coefficients = new double[free.Length];
        for (int degree = 0; degree < free.Length; degree++)
        {
            double partial = MostCorrelation * free[degree] / double.Hypot(1, free[degree]);
            double[] lower = coefficients[..degree];
            for (int term = 0; term < degree; term++)
                coefficients[term] += partial * lower[degree - 1 - term];
            coefficients[degree] = partial;
        }
        return new(lag, coefficients);
    }

    /// <summary>Filters in place.</summary>
    public void Multiply(Span<double> series)
    {
        for (int index = series.Length - 1; index >= Lag && Coefficients.Length > 0; index--)
            series[index] += Past(series, index);
    }

    /// <summary>Undoes <see cref="Multiply"/>, in place.</summary>
    public void Divide(Span<double> series)
    {
        for (int index = Lag; index < series.Length && Coefficients.Length > 0; index++)
            series[index] -= Past(series, index);
    }

    private double Past(ReadOnlySpan<double> series, int index)
    {
        double sum = 0;
        for (int term = 0, earlier = index - Lag; term < Coefficients.Length && earlier >= 0; term++, earlier -= Lag)
            sum += Coefficients[term] * series[earlier];
        return sum;
    }
}
