using MathNet.Numerics.Distributions;

namespace Wattcast.Evaluation;

/// <summary>
/// Tests whether two forecasts differ in accuracy by more than chance, allowing for errors that run on from day to day.
/// </summary>
/// <param name="Statistic">Above zero, the first forecast had the larger loss.</param>
/// <param name="PValue">Two-sided.</param>
internal sealed record DieboldMariano(double Statistic, double PValue)
{
    public const int FewestDays = 10;

    private const double Significance = 0.05;

    public bool IsSignificant => PValue < Significance;

    /// <summary>
    /// With a Newey-West variance, and Harvey, Leybourne and Newbold's correction for few days. Null if they are too
    /// few.
    /// </summary>
    /// <param name="differences">
    /// Each day's loss of the first forecast less that of the second, in order of time.
    /// </param>
    /// <param name="daysAhead">How many days one forecast spans.</param>
    public static DieboldMariano? Test(IReadOnlyList<double> differences, int daysAhead)
    {
        int days = differences.Count;
        if (days < Math.Max(FewestDays, 2 * daysAhead))
            return null;
        int lags = Math.Max(daysAhead - 1, (int)(Math.Cbrt(days) + 1e-9));
        double mean = differences.Average();
        double Covariance(int lag) =>
            Enumerable.Range(lag, days - lag).Sum(day => (differences[day] - mean) * (differences[day - lag] - mean))
            / days;
        double variance =
            Covariance(0) + 2 * Enumerable.Range(1, lags).Sum(lag => (1 - lag / (lags + 1.0)) * Covariance(lag));
        if (variance <= 0)
            return mean == 0 ? new(0, 1) : new(Math.CopySign(double.PositiveInfinity, mean), 0);
        double correction = (days + 1 - 2 * daysAhead + daysAhead * (daysAhead - 1.0) / days) / days;
        double statistic = mean * Math.Sqrt(correction * days / variance);
        return new(statistic, 2 * StudentT.CDF(0, 1, days - 1, -Math.Abs(statistic)));
    }
}
