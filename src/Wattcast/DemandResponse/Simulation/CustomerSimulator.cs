using Wattcast.Numerics;
using Wattcast.Series;

namespace Wattcast.DemandResponse.Simulation;

/// <summary>
/// Customers who put off demand when the price is high. Step it with a price, and it gives their load. One thread uses
/// it.
/// </summary>
public sealed class CustomerSimulator
{
    private readonly CustomerOptions options;
    private readonly double[] profile,
        peaks,
        backlogs;
    private double[] unmet;

    /// <param name="profile">
    /// The shape of new demand in each interval, in any unit. It is divided by its maximum, and repeats.
    /// </param>
    /// <param name="options">By default, the paper's customers.</param>
    /// <exception cref="WattcastException">The profile or an option is impossible.</exception>
    public CustomerSimulator(IReadOnlyList<double> profile, CustomerOptions? options = null)
    {
        (this.options = options ?? new()).Validate();
        if (!profile.All(value => value >= 0 && double.IsFinite(value)) || !profile.Any(value => value > 0))
            throw new WattcastException(
                "A demand profile needs a value in every interval, none below zero and some above it."
            );
        double top = profile.Max();
        var random = new SeededRandom(this.options.Seed);
        double[] Draw((double Least, double Most) range) =>
            [
                .. Enumerable
                    .Range(0, this.options.Count)
                    .Select(_ => double.Lerp(range.Least, range.Most, random.NextDouble())),
            ];
        (this.profile, peaks, backlogs, unmet) = (
            [.. profile.Select(value => value / top)],
            Draw(this.options.Peak),
            Draw(this.options.Backlog),
            new double[this.options.Count]
        );
    }

    /// <summary>How many intervals have passed.</summary>
    public int Interval { get; private set; }

    /// <summary>Sets the next interval's price, and gives the customers' total load in it.</summary>
    public double Step(double price) => Step(price, options.Noise);

    /// <summary>
    /// The same customers at the same moment, who will meet the same noise. Use it to ask what another tariff would
    /// have done.
    /// </summary>
    public CustomerSimulator Copy()
    {
        var copy = (CustomerSimulator)MemberwiseClone();
        copy.unmet = [.. unmet];
        return copy;
    }

    /// <summary>
    /// The consumption that maximises -discomfort / peak × (demand - consumption)² - price × consumption, above the
    /// floor.
    /// </summary>
    internal static double Consumption(double demand, double price, double peak, CustomerOptions options) =>
        Math.Max(demand - price * peak / (2 * options.Discomfort), options.Floor * demand);

    internal double Step(double price, double noise)
    {
        if (!double.IsFinite(price))
            throw new ArgumentOutOfRangeException(nameof(price), price, "A price must be finite.");
        var random = new SeededRandom(SeededRandom.Derive(options.Seed, Interval + 1));
        double load = 0,
            shape = profile[Interval++ % profile.Length];
        for (int customer = 0; customer < unmet.Length; customer++)
        {
            double fresh = peaks[customer] * shape * Math.Max(0, 1 + (noise > 0 ? noise * random.NextGaussian() : 0));
            double demand = Math.Max(0, backlogs[customer] * unmet[customer] + fresh),
                taken = Consumption(demand, price, peaks[customer], options);
            (unmet[customer], load) = (demand - taken, load + taken);
        }
        return load;
    }
}
