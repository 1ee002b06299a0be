using Wattcast.Series;

namespace Wattcast.DemandResponse.Simulation;

/// <summary>
/// The customers of Xu, Sun, Nikovski, Kitamura and Mori. The defaults are that paper's, in MW and $/MWh.
/// </summary>
public sealed record CustomerOptions
{
    /// <summary>How many there are.</summary>
    public int Count { get; init; } = 100;

    /// <summary>Each one's peak demand is drawn evenly from this range.</summary>
    public (double Least, double Most) Peak { get; init; } = (0.1, 2);

    /// <summary>
    /// The share of unmet demand that each one carries into the next interval is drawn evenly from this range.
    /// </summary>
    public (double Least, double Most) Backlog { get; init; } = (0, 1);

    /// <summary>Going without costs a customer this, over its peak, times the square of the unmet demand.</summary>
    public double Discomfort { get; init; } = 100;

    /// <summary>The least share of its demand that a customer consumes, whatever the price.</summary>
    public double Floor { get; init; } = 0.5;

    /// <summary>The standard deviation of the factor, around one, on each new demand.</summary>
    public double Noise { get; init; } = 0.1;

    /// <summary>Seeds the customers and their noise.</summary>
    public int Seed { get; init; }

    internal void Validate()
    {
        static void Require(bool holds, string need)
        {
            if (!holds)
                throw new OptionException($"The simulated customers need {need}.");
        }

        Require(Count is >= 1 and <= 100_000, "a count from 1 to 100,000");
        Require(
            Peak.Least > 0 && Peak.Most >= Peak.Least && double.IsFinite(Peak.Most),
            "peaks above zero, the least first"
        );
        Require(
            Backlog.Least >= 0 && Backlog.Most >= Backlog.Least && Backlog.Most <= 1,
            "backlog shares from 0 to 1, the least first"
        );
        Require(Discomfort > 0 && double.IsFinite(Discomfort), "a discomfort above zero");
        Require(Floor is >= 0 and <= 1, "a floor from 0 to 1");
        Require(Noise is >= 0 and <= 1, "noise from 0 to 1");
    }
}
