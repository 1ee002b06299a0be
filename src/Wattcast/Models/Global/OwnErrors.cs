using Wattcast.Series;

namespace Wattcast.Models.Global;

/// <summary>What the networks expect of one interval, in the load's unit: the median, and how far below and above it a band reaches.</summary>
internal readonly record struct Outlook(double Value, double Below, double Above)
{
    /// <summary>An error in units of the band's reach on its side.</summary>
    public double Measure(double error) => (error < 0 ? Below : Above) is > 0 and var reach ? error / reach : 0;
}

/// <summary>The errors that the shared networks made on one series in its last days, at a few times of day.</summary>
internal sealed class OwnErrors
{
    public const int Days = 7,
        ViewCount = 4;
    private const int MostLeads = 16;

    // A normal error is on average this share of the distance from its median to its 90% quantile.
    private const double UsualSize = 0.62,
        PriorErrors = 12,
        MostReaches = 4;

    private readonly int stepsPerDay,
        span;
    private readonly double[] byLead,
        weights;
    private double yesterday,
        yesterdayCount,
        sizes,
        count,
        missed,
        loads;
    private int daysScored; // A bit for each day.

    public OwnErrors(TimeGrid grid, int steps)
    {
        (stepsPerDay, span) = (grid.StepsPerDay, Math.Min(steps, grid.StepsPerDay));
        int leads = Math.Min(span, MostLeads);
        (Leads, byLead, weights) = (
            [.. Enumerable.Range(0, leads).Select(rank => (2 * rank + 1) * span / (2 * leads))],
            new double[leads],
            new double[leads]
        );
    }

    /// <summary>Those that are tried on each day.</summary>
    public int[] Leads { get; }

    /// <summary>How large the errors were against the networks' own bands: one if as expected.</summary>
    public double Size => (sizes / UsualSize + PriorErrors) / (count + PriorErrors);

    /// <summary>Of the networks alone, up to a day ahead, before they are adapted to the series.</summary>
    public TrackRecord? Record =>
        daysScored == 0
            ? null
            : new(loads > 0 ? 100 * missed / loads : double.NaN, double.NaN, int.PopCount(daysScored));

    public void Add(int daysBack, int rank, Outlook outlook, double actual)
    {
        if (double.IsNaN(actual))
            return;
        (missed, loads, daysScored) = (
            missed + Math.Abs(actual - outlook.Value),
            loads + Math.Abs(actual),
            daysScored | 1 << daysBack
        );
        double error = Math.Clamp(actual - outlook.Value, -MostReaches * outlook.Below, MostReaches * outlook.Above),
            weight = 1 - 0.1 * daysBack;
        (byLead[rank], weights[rank]) = (byLead[rank] + weight * error, weights[rank] + weight);
        (yesterday, yesterdayCount) =
            daysBack == 1 ? (yesterday + error, yesterdayCount + 1) : (yesterday, yesterdayCount);
        (sizes, count) = (
            sizes + weight * Math.Min(3 * MostReaches, Math.Abs(outlook.Measure(actual - outlook.Value))),
            count + weight
        );
    }

    /// <summary>The mean error at that time of day, around it, over all the days, and yesterday.</summary>
    public double[] Views(int lead)
    {
        int rank = Math.Min(Leads.Length - 1, lead % stepsPerDay * Leads.Length / span);
        double Mean(int from, int to)
        {
            double sum = 0,
                weight = 1;
            for (int other = Math.Max(0, from); other <= Math.Min(Leads.Length - 1, to); other++)
                (sum, weight) = (sum + byLead[other], weight + weights[other]);
            return sum / weight;
        }

        return
        [
            Mean(rank, rank),
            Mean(rank - 1, rank + 1),
            Mean(0, Leads.Length),
            yesterday / (1 + yesterdayCount) / (1 + (double)lead / stepsPerDay),
        ];
    }
}
