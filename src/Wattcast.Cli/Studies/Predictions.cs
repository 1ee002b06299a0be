using Wattcast.Models;
using Wattcast.Series;

namespace Wattcast.Cli.Studies;

/// <summary>A forecast beside the reading of the hour at index <paramref name="Target"/>.</summary>
internal readonly record struct Scored(int Target, double Actual, double Forecast)
{
    public double Error => Forecast - Actual;
}

/// <summary>What a trial gave: a value for each of its points.</summary>
internal sealed record Predictions(Trial Trial, FittedModel Fitted, LoadSeries Load, double[] Values)
{
    public string Name => Trial.Entrant.Name;

    public TestPoints Points => Trial.Points;

    /// <summary>The points that have a reading.</summary>
    public IEnumerable<Scored> Scored =>
        Values
            .Select((forecast, point) => new Scored(Points.Target(point), Load.Values[Points.Target(point)], forecast))
            .Where(point => !double.IsNaN(point.Actual));
}

/// <summary>The papers' measures of error. Each is NaN where there is nothing to score.</summary>
internal static class Errors
{
    public static double Mae(this IEnumerable<Scored> points) => Mean(points.Select(point => Math.Abs(point.Error)));

    public static double Rmse(this IEnumerable<Scored> points) =>
        Math.Sqrt(Mean(points.Select(point => point.Error * point.Error)));

    /// <summary>In percent, without the hours whose load is zero. Xu and others call it MRE.</summary>
    public static double Mape(this IEnumerable<Scored> points) =>
        100 * Mean(points.Where(point => point.Actual != 0).Select(point => Math.Abs(point.Error / point.Actual)));

    /// <summary>RMSE in percent of the range of the readings.</summary>
    public static double Nrmse(this IEnumerable<Scored> points)
    {
        Scored[] all = [.. points];
        double range = all is [] ? 0 : all.Max(point => point.Actual) - all.Min(point => point.Actual);
        return range > 0 ? 100 * all.Rmse() / range : double.NaN;
    }

    private static double Mean(IEnumerable<double> values) => values.DefaultIfEmpty(double.NaN).Average();
}
