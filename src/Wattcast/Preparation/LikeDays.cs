using Wattcast.Series;

namespace Wattcast.Preparation;

/// <summary>What the load was at one time of day on recent days of the same kind: working days, or days off.</summary>
internal static class LikeDays
{
    /// <summary>The fewest whole days back from <paramref name="target"/> at which the same time is known.</summary>
    public static int NearestKnown(TimeGrid grid, int end, int target, int multipleOf = 1)
    {
        int days = (int)((long)(target - end) * grid.StepSeconds / TimeGrid.SecondsPerDay) / multipleOf * multipleOf;
        while (days == 0 || grid.AddDays(target, -days) >= end)
            days += multipleOf;
        return days;
    }

    /// <summary>Collects the readings, latest first, from as many days as <paramref name="buffer"/> is long. There is always at least one.</summary>
    public static Span<double> Collect(
        CleanHistory clean,
        WorkCalendar calendar,
        int end,
        int target,
        Span<double> buffer
    )
    {
        TimeGrid grid = clean.Grid;
        int nearest = NearestKnown(grid, end, target),
            day = grid.Clock(target).Day,
            count = 0;
        bool off = calendar.IsOff(day);
        for (int pass = 0; pass < 2 && count == 0; pass++)
        {
            for (int back = nearest; back < nearest + buffer.Length; back++)
            {
                if (
                    (pass == 1 || calendar.IsOff(day - back) == off)
                    && clean.Trusted(grid.AddDays(target, -back)) is var value and not double.NaN
                )
                    buffer[count++] = value;
            }
        }
        if (count == 0)
            buffer[count++] = clean[grid.AddDays(target, -nearest)];
        return buffer[..count];
    }
}
