using NodaTime;
using Wattcast.Series;
using Normal = MathNet.Numerics.Distributions.Normal;

namespace Wattcast.Tests.Support;

/// <summary>Seeded weather with seasons, days and spells, and sites that follow it.</summary>
internal static class GeneratedClimate
{
    /// <summary>Anomalies with a deviation of one, which fall by a factor of e in so many hours.</summary>
    public static double[] Spells(TimeGrid grid, int count, int seed, double hours = 50)
    {
        var random = new Random(seed);
        double kept = Math.Exp(-grid.Step.TotalHours / hours);
        var spells = new double[count];
        for (int index = 1; index < count; index++)
            spells[index] = kept * spells[index - 1] + Normal.Sample(random, 0, Math.Sqrt(1 - kept * kept));
        return spells;
    }

    /// <summary>In Celsius, for the readings and 400 days more.</summary>
    public static double[] Temperature(LoadSeries series, int seed = 3)
    {
        static double Usual(LocalDateTime time) =>
            10 - 9 * Math.Cos(Math.Tau * (time.DayOfYear - 20) / 365) + 3 * Math.Cos(Math.Tau * (time.Hour - 15) / 24);
        double[] spells = Spells(series.Grid, series.Count + 400 * series.Grid.StepsPerDay, seed);
        return [.. spells.Select((spell, index) => Usual(series.TimeAt(index).LocalDateTime) + 3 * spell)];
    }

    public static double Heating(double temperature) => 4 * Math.Max(0, 15 - temperature);

    public static LoadSeries Heated(this LoadSeries series, double[] temperature) =>
        series.Changed((index, load) => load + Heating(temperature[index]));

    /// <summary>With a column that reaches so many intervals past the last reading.</summary>
    public static LoadSeries Given(this LoadSeries series, string name, double[] values, int ahead) =>
        series.With(new(name, values[..(series.Count + ahead)]), []);

    /// <summary>Percent away from a heated office with no noise, times a factor.</summary>
    public static double PercentOff(this Forecast forecast, double[] temperature, double factor = 1)
    {
        double[] right =
        [
            .. forecast.Select(
                (point, lead) =>
                    factor * (Generated.Office(point.Time.LocalDateTime) + Heating(temperature[forecast.First + lead]))
            ),
        ];
        return 100 * forecast.Zip(right, (point, load) => Math.Abs(point.Value - load)).Sum() / right.Sum();
    }

    public static double Width(this IEnumerable<ForecastPoint> points) =>
        points.Average(point => point.Quantile(0.9) - point.Quantile(0.1));
}
