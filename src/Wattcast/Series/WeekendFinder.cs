using MathNet.Numerics.Statistics;

namespace Wattcast.Series;

/// <summary>Finds the days of the week on which a site's load is clearly lower, week after week.</summary>
internal static class WeekendFinder
{
    // Twelve weeks outlast a holiday season. Two could agree by chance.
    private const int MostWeeks = 12;
    private const int LeastWeeks = 3;

    // A four-day week has three. A home that is busy only at weekends would have five.
    private const int MostDaysOff = 3;

    // With more of a day missing, its mean would depend on which hours those are.
    private const double LeastShareRead = 0.9;

    // The drop from the quietest working day to the busiest day off, as a share of the week's median day.
    // Weather and a home's habits give less.
    private const double LeastDrop = 0.12;

    // The drop must dwarf the noise, and the differences between working days, or a half day would count as worked.
    private const double TimesNoise = 5;
    private const double TimesSpread = 2;

    // Holidays spoil the other weeks.
    private const double LeastShareOfWeeks = 0.75;

    /// <summary>Null unless the last weeks of the readings leave no doubt.</summary>
    public static Weekend? Find(ReadOnlySpan<double> readings, TimeGrid grid)
    {
        List<double[]> weeks = Weeks(readings, grid);
        if (weeks.Count < LeastWeeks)
            return null;
        double[] levels = [.. Enumerable.Range(0, 7).Select(day => weeks.Select(week => week[day]).Median())];
        int[] rising = [.. Enumerable.Range(0, 7).OrderBy(day => levels[day])];
        double DropAfter(int count) => levels[rising[count]] - levels[rising[count - 1]];
        int daysOff = Enumerable.Range(1, MostDaysOff).MaxBy(DropAfter);
        int[] off = rising[..daysOff];
        int[] working = rising[daysOff..];

        double drop = DropAfter(daysOff);
        double spread = levels[working[^1]] - levels[working[0]];
        double noise = weeks.Average(week => working.Average(day => Math.Abs(week[day] - levels[day])));
        int agreeing = weeks.Count(week => off.Max(day => week[day]) < working.Min(day => week[day]));
        bool isClear =
            drop >= LeastDrop
            && drop >= TimesNoise * noise
            && drop >= TimesSpread * spread
            && agreeing >= LeastShareOfWeeks * weeks.Count;
        return isClear ? new(off.Sum(day => 1 << day)) : null;
    }

    // [week][weekday]: the day's mean load over that of its week's median day. Weeks with a gap or export are left out.
    private static List<double[]> Weeks(ReadOnlySpan<double> readings, TimeGrid grid)
    {
        List<double[]> weeks = [];
        int end = grid.IndexFrom(grid.Clock(readings.Length).Date.AtMidnight());
        for (int back = 0; back < MostWeeks; back++)
        {
            var means = new double[7];
            for (int day = 0; day < 7; day++)
            {
                int start = grid.AddDays(end, -1);
                bool isInside = start >= 0 && end <= readings.Length;
                means[grid.Clock((start + end) / 2).Weekday] = isInside ? Mean(readings[start..end]) : double.NaN;
                end = start;
            }
            double median = Array.TrueForAll(means, mean => mean >= 0) ? means.Median() : 0;
            if (median > 0)
                weeks.Add(Array.ConvertAll(means, mean => mean / median));
        }
        return weeks;
    }

    private static double Mean(ReadOnlySpan<double> day)
    {
        double sum = 0;
        int count = 0;
        foreach (double reading in day)
        {
            if (double.IsNaN(reading))
                continue;
            sum += reading;
            count++;
        }
        return count >= LeastShareRead * day.Length ? sum / count : double.NaN;
    }
}
