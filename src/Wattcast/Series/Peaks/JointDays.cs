using Wattcast.Numerics;

namespace Wattcast.Series.Peaks;

/// <summary>
/// The highest reading and the energy of several days, sampled from each day's own distributions. The same days always
/// give the same answers.
/// </summary>
internal sealed class JointDays
{
    // A chance is then good to about a point.
    private const int Samples = 2000;
    private const int Seed = 0;

    // The shares of a day's variance that last through the forecast, and that fade from day to day, for each unit of
    // the correlation between neighbouring days.
    private const double LastingShare = 0.48;
    private const double FadingShare = 0.74;
    private const double KeptPerDay = 0.7;

    private readonly int dayCount;

    // [sample]: the highest reading, and the day that has it.
    private readonly double[] peaks = new double[Samples];
    private readonly int[] peakDays = new int[Samples];

    /// <param name="days">At least one, in order.</param>
    public JointDays(IReadOnlyList<DayOutlook> days)
    {
        dayCount = days.Count;
        Peak = days[0].Peak;
        Energy = days[0].Energy;
        if (days.Count == 1)
            return;
        var random = new SeededRandom(Seed);
        var energies = new double[Samples];
        for (int sample = 0; sample < Samples; sample++)
        {
            double[] highs = Draw(days.Count, days[0].PeakPersistence, random, (day, score) =>
                days[day].Peak.AtScore(score)
            );
            peaks[sample] = highs.Max();
            peakDays[sample] = Array.IndexOf(highs, peaks[sample]);
            energies[sample] = Draw(days.Count, days[0].EnergyPersistence, random, (day, score) =>
                    days[day].Energy.AtScore(score)
                )
                .Sum();
        }
        // Chance alone could put a sampled quantile below a single day's.
        double[] sampled = Distribution.Of(peaks.Select(peak => (peak, 1.0))).Knots;
        Peak = Distribution.FromKnots(
            knot => Math.Max(sampled[knot], days.Max(day => day.Peak.Knots[knot])),
            Peak.Floor
        );
        Energy = Distribution.Of(energies.Select(energy => (energy, 1.0))) with { Floor = Energy.Floor };
    }

    public Distribution Peak { get; }

    public Distribution Energy { get; }

    /// <summary>For each day, the chance that it has the highest reading and that this is above a load.</summary>
    public double[] ChancesOfHighest(double above)
    {
        double chance = Peak.ChanceAbove(above);
        if (dayCount == 1)
            return [chance];
        // Where hardly any sample passes the load, the highest few say which days could.
        double least = Math.Min(above, Peak.Quantile(0.975));
        var counts = new double[dayCount];
        for (int sample = 0; sample < Samples; sample++)
            counts[peakDays[sample]] += peaks[sample] >= least ? 1 : 0;
        double total = Math.Max(1, counts.Sum());
        return Array.ConvertAll(counts, count => chance * count / total);
    }

    private static double[] Draw(int days, double persistence, SeededRandom random, Func<int, double, double> atScore)
    {
        double lasting = Math.Sqrt(LastingShare * persistence) * random.NextGaussian();
        double fading = random.NextGaussian();
        var values = new double[days];
        for (int day = 0; day < days; day++)
        {
            fading = KeptPerDay * fading + Math.Sqrt(1 - KeptPerDay * KeptPerDay) * random.NextGaussian();
            double own = Math.Sqrt(1 - (LastingShare + FadingShare) * persistence) * random.NextGaussian();
            values[day] = atScore(day, lasting + Math.Sqrt(FadingShare * persistence) * fading + own);
        }
        return values;
    }
}
