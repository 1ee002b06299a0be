using Wattcast.Series;

namespace Wattcast.Preparation.Features;

/// <summary>Features from the readings known at one origin.</summary>
internal sealed class LoadFeatures
{
    private const int ProfileDays = 28;

    private readonly CleanHistory clean;
    private readonly WorkCalendar calendar;
    private readonly TimeGrid grid;
    private readonly int hour,
        day;
    private readonly double[] latest,
        surprises;

    public LoadFeatures(CleanHistory clean, WorkCalendar calendar, int end)
    {
        (this.clean, this.calendar, grid, End) = (clean, calendar, clean.Grid, end);
        (hour, day) = (grid.StepsIn(1), grid.StepsPerDay);
        (Level, Scale) = (Before(end, 7 * day), clean.Scale(end));
        double lowest = double.PositiveInfinity,
            highest = double.NegativeInfinity;
        for (int index = end - day; index < end; index++)
            (lowest, highest) = (Math.Min(lowest, clean[index]), Math.Max(highest, clean[index]));
        latest =
        [
            clean[end - 1],
            clean[end - 2],
            Before(end - hour, 2 * hour),
            Before(end, grid.StepsIn(6)),
            Before(end, day),
            Before(end - day, day),
            Before(end, 28 * day),
            lowest,
            highest,
        ];
        int dayAgo = grid.AddDays(end, -1),
            weekAgo = grid.AddDays(end, -7),
            hours3 = grid.StepsIn(3);
        surprises =
        [
            clean[end - 1] - clean[dayAgo - 1],
            clean[end - 1] - clean[weekAgo - 1],
            clean[end - 1]
                - Statistics.Median(
                    LikeDays.Collect(clean, calendar, end - 1, end - 1, stackalloc double[ProfileDays])
                ),
            Before(end, hours3) - Before(dayAgo, hours3),
            Before(end, day) - Before(weekAgo, day),
        ];
    }

    public int End { get; }

    public double Level { get; }

    public double Scale { get; }

    public void Write(in TargetTime target, ref RowWriter row)
    {
        Span<double> buffer = stackalloc double[ProfileDays];
        double sum = 0;
        for (int back = 0; back < 7; back++)
        {
            sum += buffer[back] = clean[grid.AddDays(target.Index, -target.DaysBack - back)];
            row.AddLoad(buffer[back]);
        }
        row.AddLoad(sum / 7);
        row.AddLoad(Statistics.Median(buffer[..7]));

        for (int back = 0; back < 4; back++)
            buffer[back] = clean[grid.AddDays(target.Index, -target.WeekDaysBack - 7 * back)];
        row.AddLoad(buffer[0]);
        row.AddLoad(buffer[1]);
        row.AddLoad(Statistics.Median(buffer[..4]));

        Span<double> like = LikeDays.Collect(clean, calendar, End, target.Index, buffer);
        row.AddLoad(like[0]);
        row.AddLoad(Statistics.Median(like[..Math.Min(5, like.Length)]));
        row.AddLoad(Statistics.Median(like));
        row.AddLoad(Statistics.QuantileOfSorted(like, 0.2));
        row.AddLoad(Statistics.QuantileOfSorted(like, 0.8));

        row.AddLoad(Around(target.DayAgo, hour));
        row.AddLoad(Around(target.WeekAgo, hour));
        row.AddLoad(Around(target.WeekAgo, day / 2));
        foreach (double load in latest)
            row.AddLoad(load);

        // How unusual the latest readings were, fading with the lead at three rates so that a linear model can weigh it.
        double fast = Math.Exp(-target.HoursAhead / 2),
            slow = Math.Exp(-target.HoursAhead / 12);
        foreach (double surprise in surprises)
        {
            row.AddChange(surprise);
            row.AddChange(surprise * slow);
        }
        row.AddChange(surprises[0] * fast);
        row.AddChange(surprises[2] * fast);
        row.AddChange((latest[0] - Level) * fast);
        row.Add(fast);
        row.Add(Math.Log(1 + target.HoursAhead / 6));
    }

    private double Before(int end, int steps) => clean.Mean(end - steps, end);

    private double Around(int index, int reach) => clean.Mean(index - reach, Math.Min(End, index + reach + 1));
}
