using Wattcast.Models.Pretrained;
using Wattcast.Models.Pretrained.Inputs;
using Wattcast.Numerics;
using Wattcast.Pretraining.Generated;

namespace Wattcast.Pretraining.Training;

/// <summary>One drawn site, and the samples that training takes from it.</summary>
internal static class Episode
{
    private const int LeadsPerOrigin = 4;

    // Many forecasts are issued at midnight, and the rest at any time.
    private const double MidnightShare = 0.5;

    private const float MostEmphasis = 2.2f;

    // A sample looks at the calendar past its target.
    private const int SpareDays = 2;

    /// <summary>
    /// Histories of weeks, months and years. A long one costs more to prepare, so it gives more origins.
    /// </summary>
    private static readonly (Length Length, double Weight)[] Lengths =
    [
        (new(LeastDays: 9, MostDays: 45, Origins: 12), 62),
        (new(LeastDays: 45, MostDays: 220, Origins: 36), 24),
        (new(LeastDays: 330, MostDays: 1100, Origins: 80), 14),
    ];

    private static readonly ((double From, double To) Hours, double Weight)[] Leads =
    [
        ((0, 2), 4),
        ((0, 24), 58),
        ((24, 48), 20),
        ((48, 168), 12),
        ((168, 336), 4),
        ((336, 840), 2),
    ];

    public static List<LabelledTarget> Draw(Mixture mixture, SeededRandom random)
    {
        Length length = random.Weighted(Lengths);
        ClockSeries series = mixture.Draw((int)random.LogBetween(length.LeastDays, length.MostDays), random);
        var site = new SiteContext(series);
        int end = (series.Days - SpareDays) * series.Slots;
        var whole = new Window(0, end);
        DayProfile load = site.Load.Profile;
        float usualScale = whole.SumOfSizes(load.Anomalies, load.Scored) / whole.Sum(load.Scored);
        float emphasis = Emphasis(usualScale, whole.MeanDistance(load.Anomalies, load.Anomalies, series.SlotsIn(1)));

        // Short episodes teach short histories, so the longer ones skip their beginnings.
        int firstDay = length.LeastDays < 20 ? 1 : series.Days / 3;
        List<LabelledTarget> samples = [];
        for (int drawn = 0; drawn < length.Origins; drawn++)
        {
            int day = firstDay + random.Next(series.Days - SpareDays - firstDay);
            int position = series.KnownUntil(
                day * series.Slots + (random.Chance(MidnightShare) ? 0 : random.Next(series.Slots))
            );
            if (position == 0)
                continue;
            var origin = new Origin(site, position);
            float weight = emphasis * LabelledTarget.WeightOf(origin, usualScale);
            for (int lead = 0; lead < LeadsPerOrigin && origin.PerScale > 0 && float.IsFinite(weight); lead++)
            {
                (double from, double to) = random.Weighted(Leads);
                int target = position + (int)(random.Between(from, to) * series.Slots / 24);
                if (target < end && !float.IsNaN(series.Load[target]))
                    samples.Add(new LabelledTarget(origin, target, weight));
            }
        }
        return samples;
    }

    /// <summary>
    /// Smooth anomalies, such as a grid's, can mostly be explained, so the errors left are a small part of the scale.
    /// They count for more, so that a percent gained is worth about as much there as at a home.
    /// </summary>
    private static float Emphasis(float usualScale, float hourlyChange) =>
        Math.Clamp(MathF.Sqrt(usualScale / hourlyChange), 1, MostEmphasis);

    private sealed record Length(int LeastDays, int MostDays, int Origins);
}
