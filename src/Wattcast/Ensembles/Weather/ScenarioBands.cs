using Wattcast.Models;
using Wattcast.Numerics;
using Wattcast.Preparation;
using Wattcast.Series;

namespace Wattcast.Ensembles.Weather;

/// <summary>Adds the weather's uncertainty to a prediction that was made for the expected weather.</summary>
internal sealed class ScenarioBands
{
    public const int PartCount = 5;

    // Enough to show how the errors of different leads go together.
    private const int Paths = 48;

    private readonly Prediction own;
    private readonly double[][] effects; // [scenario][bin]
    private readonly int[] bins; // [lead]
    private readonly Effect[] byLead;
    private readonly int givenLeads;

    /// <param name="own">Its bands are those of the load in weather that is known.</param>
    /// <param name="outlook">The weather that may come.</param>
    /// <param name="first">The prediction's first interval.</param>
    public ScenarioBands(Prediction own, WeatherOutlook outlook, int first)
    {
        this.own = own;
        effects = outlook.Effects();
        bins = [.. Enumerable.Range(first, own.Values.Length).Select(outlook.Hours.BinOf)];
        Dictionary<int, Effect> byBin = bins.Distinct().ToDictionary(bin => bin, bin => new Effect(effects, bin));
        byLead = Array.ConvertAll(bins, bin => byBin[bin]);
        givenLeads = Math.Clamp(outlook.GivenUntil - first, 0, bins.Length);
    }

    /// <summary>
    /// For each lead that has a weather forecast: the load, then the model's and the weather's parts of the lower half
    /// of the 80% band, and theirs of the upper.
    /// </summary>
    public double[][] Parts()
    {
        double[] Of(int lead) =>
            [
                own.Values[lead],
                -OwnOffset(lead, Bands.Q10),
                -byLead[lead].Offsets[Bands.Q10],
                OwnOffset(lead, Bands.Q90),
                byLead[lead].Offsets[Bands.Q90],
            ];
        return [.. Enumerable.Range(0, givenLeads).Select(Of)];
    }

    /// <param name="factor">On the effect of a weather forecast's errors.</param>
    /// <param name="notices">They follow the model's own.</param>
    public Prediction ToPrediction(double factor, IEnumerable<Notice> notices)
    {
        // A weather forecast stays the best guess, so the load's is moved only beyond it.
        double Shift(int lead) => lead < givenLeads ? 0 : byLead[lead].Shift(OwnDeviation(lead));
        double Factor(int lead) => lead < givenLeads ? factor : 1;

        // Adding squares on each side is exact for normal errors, and keeps the skew of either part.
        double Offset(int lead, int knot) =>
            Math.Sign(knot - Bands.Median)
            * double.Hypot(OwnOffset(lead, knot), Factor(lead) * byLead[lead].Offsets[knot]);

        double[] values = [.. own.Values.Select((value, lead) => value + Shift(lead))];
        return new(values)
        {
            Bands = own.Bands is null ? null : Bands.Around(values, Offset, Joined(own.Bands.Paths, Factor)),
            TrackRecord = own.TrackRecord,
            Notices = [.. own.Notices, .. notices],
        };
    }

    private double OwnOffset(int lead, int knot) =>
        own.Bands is null ? 0 : own.Bands[lead][knot] - own.Bands[lead][Bands.Median];

    private double OwnDeviation(int lead) =>
        (OwnOffset(lead, Bands.Q90) - OwnOffset(lead, Bands.Q10)) / (2 * Spread.NormalScore);

    /// <summary>Paths of normal scores, each from one scenario and one draw of the model's own errors.</summary>
    private ErrorPaths Joined(ErrorPaths paths, Func<int, double> factor)
    {
        double[] deviations = [.. bins.Select((_, lead) => OwnDeviation(lead))];
        ErrorPath Path(double[] errors, double[] effect)
        {
            var scores = new float[bins.Length];
            for (int lead = 0; lead < scores.Length; lead++)
            {
                double sum = deviations[lead] * errors[lead] + factor(lead) * (effect[bins[lead]] - byLead[lead].Mean);
                double size = double.Hypot(deviations[lead], factor(lead) * byLead[lead].Deviation);
                scores[lead] = size > 0 ? (float)(sum / size) : 0;
            }
            return new(default, scores);
        }

        return paths with
        {
            Paths = [.. paths.Sample(Paths, 0, bins.Length, new SeededRandom(0)).Zip(effects, Path)],
        };
    }

    /// <summary>The scenarios' effects on one bin.</summary>
    private sealed class Effect
    {
        private readonly double median;

        public Effect(double[][] effects, int bin)
        {
            double[] sorted = Array.ConvertAll(effects, scenario => scenario[bin]);
            median = Statistics.Median(sorted);
            (Mean, Deviation) = Statistics.Moments(sorted);
            for (int knot = 0; knot < Offsets.Length; knot++)
            {
                // A further draw falls below the k-th of n with a chance of k / (n + 1).
                double rank = Math.Clamp(Bands.Levels[knot] * (sorted.Length + 1) - 1, 0, sorted.Length - 1);
                Offsets[knot] = Statistics.QuantileOfSorted(sorted, rank / (sorted.Length - 1)) - median;
            }
        }

        public double Mean { get; }

        public double Deviation { get; }

        /// <summary>[knot]: from the median.</summary>
        public double[] Offsets { get; } = new double[Bands.Levels.Length];

        /// <summary>The median of the effect plus an error of this size, which draws it towards the mean.</summary>
        public double Shift(double error) =>
            error > 0 ? double.Lerp(median, Mean, Math.Pow(error / double.Hypot(error, Deviation), 2)) : median;
    }
}
