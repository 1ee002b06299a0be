using Wattcast.Models.Pretrained.Inputs;
using Wattcast.Numerics;
using Wattcast.Pretraining.Corpus;
using Wattcast.Series;

namespace Wattcast.Pretraining.Generated;

/// <summary>
/// What happens to real sites and their meters, made to happen to a series. The load changes in place.
/// </summary>
internal static class SiteChanges
{
    /// <summary>A new level, a lockdown, a shutdown, new hours, a new car or a new roof, from a day on.</summary>
    public static ClockSeries Change(ClockSeries series, int day, SeededRandom random)
    {
        int from = day * series.Slots + (random.Chance(0.5) ? 0 : random.Next(series.Slots));
        int lasting = random.Chance(0.5) ? series.Days : (int)random.LogBetween(3, 60);
        Span<float> load = series.Load.AsSpan(from, Math.Min(lasting * series.Slots, series.Load.Length - from));
        float size = series.Load.MeanSize();
        switch (random.Next(7))
        {
            case 0:
                Rescale(load, around: 0, random.LogBetween(0.4, 2.5));
                break;
            case 1:
                Rescale(load, around: Standby(series), random.Between(0.05, 0.7));
                break;
            case 2:
                Rescale(load, around: Standby(series) * random.OneOf(0, 0.3f, 1), random.Between(0, 0.05));
                break;
            case 3:
                System.Numerics.Tensors.TensorPrimitives.Add(load, size * random.LogBetween(0.1, 1.5), load);
                break;
            case 4:
                int later = Math.Min(load.Length, series.SlotsIn(random.Between(1, 3)));
                load[..^later].CopyTo(load[later..]);
                break;
            case 5:
                Equipment.AddCharger(series, size * random.LogBetween(0.5, 15), day, random);
                break;
            default:
                return GeneratedSite.WithSolar(series, random.Chance(0.3), from, random);
        }
        return series;
    }

    /// <summary>Declares some spells as closed, in which the site reads its standby load or nothing.</summary>
    public static void Close(ClockSeries series, SeededRandom random)
    {
        float standby = Standby(series) * random.OneOf(0, 0.5f, 1, 1);
        float remaining = standby == 0 ? 0 : random.OneOf(0.02f, 0.1f, 0.4f);
        for (int spell = 1 + series.Days / 40; spell > 0; spell--)
        {
            int first = random.Next(series.Days);
            int days = Math.Min(series.Days - first, (int)random.LogBetween(1, 25));
            series.Types.AsSpan(first, days).Fill(DayType.Closed);
            Rescale(series.Load.AsSpan(first * series.Slots, days * series.Slots), standby, remaining);
        }
    }

    /// <summary>Gaps from one reading to weeks.</summary>
    public static void LoseReadings(float[] values, int slots, SeededRandom random)
    {
        for (int gap = 1 + random.Next(6); gap > 0; gap--)
        {
            int first = random.Next(values.Length);
            int length = (int)random.LogBetween(1, Math.Max(2, Math.Min(40 * slots, values.Length / 4)));
            values.AsSpan(first, Math.Min(length, values.Length - first)).Fill(float.NaN);
        }
    }

    /// <summary>Spikes and dropouts that cleaning has missed.</summary>
    public static void Corrupt(ClockSeries series, SeededRandom random)
    {
        for (int fault = 1 + random.Next(2 + series.Days / 20); fault > 0; fault--)
            series.Load[random.Next(series.Load.Length)] *= random.Chance(0.4) ? 0 : random.LogBetween(1.3, 6);
    }

    private static void Rescale(Span<float> load, float around, float factor)
    {
        foreach (ref float value in load)
            value = around + factor * (value - around);
    }

    /// <summary>The lowest reading of the first week.</summary>
    private static float Standby(ClockSeries series) =>
        series.Load.Take(7 * series.Slots).Where(float.IsFinite).DefaultIfEmpty().Min();
}
