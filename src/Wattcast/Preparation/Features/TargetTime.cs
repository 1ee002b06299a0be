using Wattcast.Series;

namespace Wattcast.Preparation.Features;

/// <summary>An interval to predict, and the latest known intervals that are like it.</summary>
internal readonly struct TargetTime
{
    public TargetTime(TimeGrid grid, int end, int lead)
    {
        End = end;
        Index = end + lead;
        Clock = grid.Clock(Index);
        HoursAhead = (lead + 0.5) * grid.StepSeconds / 3600;
        DaysBack = LikeDays.NearestKnown(grid, end, Index);
        WeekDaysBack = (DaysBack + 6) / 7 * 7;
        DayAgo = grid.AddDays(Index, -DaysBack);
        WeekAgo = grid.AddDays(Index, -WeekDaysBack);
    }

    public int End { get; }

    public int Index { get; }

    public ClockTime Clock { get; }

    public double HoursAhead { get; }

    /// <summary>Days back to <see cref="DayAgo"/>, the same time on the latest known day.</summary>
    public int DaysBack { get; }

    /// <summary>Days back to <see cref="WeekAgo"/>, the same time on the latest known such weekday.</summary>
    public int WeekDaysBack { get; }

    public int DayAgo { get; }

    public int WeekAgo { get; }
}
