namespace Wattcast.Models;

/// <summary>How far the 10% and 90% quantiles lie from a forecast at each lead, in the load's unit.</summary>
internal sealed record Spread(double[] Below, double[] Above)
{
    /// <summary>The 90% quantile of the standard normal distribution.</summary>
    public const double NormalScore = 1.2816;

    // A model can be too sure of one lead, or cross its quantiles, so each side takes a share of the average.
    private const double AverageShare = 0.15;

    // Of the load's scale, so that errors can be divided by a spread.
    private const double LeastShare = 1e-4;

    /// <summary>The side on which an error, or a normal score, falls.</summary>
    public double Towards(double error, int lead) => error < 0 ? Below[lead] : Above[lead];

    /// <summary>An error in units of the spread on its side.</summary>
    public double Standardise(double error, int lead)
    {
        double side = Towards(error, lead);
        return side > 0 ? error / side : 0;
    }

    /// <summary>The same, drawn towards its average, and positive unless <paramref name="scale"/> is zero.</summary>
    public Spread Shrunk(double scale)
    {
        double average = Below.Concat(Above).Average(side => Math.Max(0, side)) + LeastShare * scale;
        double Shrink(double side) => (1 - AverageShare) * Math.Max(0, side) + AverageShare * average;
        return new(Array.ConvertAll(Below, Shrink), Array.ConvertAll(Above, Shrink));
    }
}
