using Wattcast.Preparation;
using Wattcast.Preparation.Features;

namespace Wattcast.Models.Structural;

/// <summary>Loads with their slowly changing level taken out, and the weight that each has in a fit.</summary>
/// <param name="loads">[bin]; NaN where there is none.</param>
/// <param name="levels">[day].</param>
/// <param name="errors">[bin]: the size of an earlier fit's.</param>
internal sealed class LevelledLoads(double[] loads, double[] levels, double[] errors)
{
    private const double OutlierInMedians = 2;

    // A site that has shut down still has a level to be divided by.
    private const double LeastLevel = 0.05;

    /// <summary>The error beyond which a load counts for less, as in Huber's loss.</summary>
    public double Outlier
    {
        get
        {
            double[] known = Array.FindAll(errors, double.IsFinite);
            return known is [] ? 0 : OutlierInMedians * Statistics.Median(known);
        }
    }

    private int Slots => loads.Length / levels.Length;

    /// <summary>Before there is any fit.</summary>
    public static LevelledLoads AsTheyAre(double[] loads, int slots) =>
        new(loads, [.. Enumerable.Repeat(1.0, loads.Length / slots)], Array.ConvertAll(loads, load => 0 * load));

    /// <summary>A day's level is that of the days around, which count less by a factor of e in so many days.</summary>
    public static LevelledLoads Given(double[] loads, double[] fitted, int slots, double levelDays)
    {
        var products = new double[loads.Length / slots];
        var squares = new double[products.Length];
        for (int bin = 0; bin < loads.Length; bin++)
        {
            if (double.IsNaN(loads[bin]))
                continue;
            products[bin / slots] += loads[bin] * fitted[bin];
            squares[bin / slots] += fitted[bin] * fitted[bin];
        }
        double kept = Math.Exp(-1 / levelDays);
        double[] levels = [.. SmoothedBothWays(products, kept).Zip(SmoothedBothWays(squares, kept), Level)];
        return new(loads, levels, [.. loads.Select((load, bin) => Math.Abs(load - levels[bin / slots] * fitted[bin]))]);
    }

    /// <summary>[bin]: at a level of one, in units of <paramref name="size"/>.</summary>
    public double[] Targets(double size) => [.. loads.Select((load, bin) => load / (levels[bin / Slots] * size))];

    /// <summary>[bin]: zero where there is no load. Old days count for less, and so do outliers.</summary>
    public double[] Weights(double outlier)
    {
        // A target is divided by its level, and its error with it.
        double[] byDay =
        [
            .. levels.Select((level, day) => level * level * TrainingRows.Fading(levels.Length - day - 1)),
        ];
        double Huber(double error) => error > outlier && outlier > 0 ? outlier / error : 1;
        return [.. errors.Select((error, bin) => double.IsNaN(error) ? 0 : byDay[bin / Slots] * Huber(error))];
    }

    private static double Level(double products, double squares) =>
        squares > 0 ? Math.Max(LeastLevel, products / squares) : 1;

    private static double[] SmoothedBothWays(double[] values, double kept)
    {
        var smoothed = new double[values.Length];
        double before = 0;
        double after = 0;
        for (int day = 0; day < values.Length; day++)
        {
            before = kept * before + values[day];
            smoothed[day] += before;
            smoothed[^(day + 1)] += kept * after;
            after = kept * after + values[^(day + 1)];
        }
        return smoothed;
    }
}
