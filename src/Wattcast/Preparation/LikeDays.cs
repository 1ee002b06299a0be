using Wattcast.Series;

namespace Wattcast.Preparation;

/// <summary>What the load was at one time of day on recent days of the same kind: working days, or days off.</summary>
internal static class LikeDays
{
    /// <summary>The fewest whole days back from <paramref name="target"/> at which the same time is known.</summary>
    public static int NearestKnown(TimeGrid grid, int end, int target, int multipleOf = 1)
    {
        int daysAhead = (int)((long)(target - end) * grid.StepSeconds / TimeGrid.SecondsPerDay);
        int days = daysAhead / multipleOf * multipleOf;
        while (days == 0 || grid.AddDays(target, -days) >= end)
            days += multipleOf;
        return days;
    }

    /// <summary>
    /// Collects the readings, latest first, from as many days as <paramref name="buffer"/> is long.
    /// With no like day it takes the others, so there is always at least one value.
    /// </summary>
    public static Span<double> Collect(CleanHistory clean, int end, int target, Span<double> buffer)
    {
        int nearest = NearestKnown(clean.Grid, end, target);
        int count = Collect(clean, target, nearest, likeOnly: true, buffer);
        if (count == 0)
            count = Collect(clean, target, nearest, likeOnly: false, buffer);
        if (count == 0)
            buffer[count++] = clean[clean.Grid.AddDays(target, -nearest)];
        return buffer[..count];
    }

    private static int Collect(CleanHistory clean, int target, int nearest, bool likeOnly, Span<double> buffer)
    {
        TimeGrid grid = clean.Grid;
        DayCalendar calendar = clean.Calendar;
        int day = grid.Clock(target).Day;
        bool isOff = calendar.IsOff(day);
        int count = 0;
        for (int back = nearest; back < nearest + buffer.Length; back++)
        {
            if (likeOnly && calendar.IsOff(day - back) != isOff)
                continue;
            double value = clean.Trusted(grid.AddDays(target, -back));
            if (!double.IsNaN(value))
                buffer[count++] = value;
        }
        return count;
    }
}
