using Wattcast.Series;

namespace Wattcast.Preparation.Features;

/// <summary>Features from the readings known at one origin.</summary>
internal sealed class LoadFeatures
{
    private const int LaggedDays = 7;
    private const int LaggedWeeks = 4;

    // The profile of like days: a slow median and a quick one, and how far the days spread.
    private const int ProfileDays = 28;
    private const int QuickProfileDays = 5;
    private const double LowLevel = 0.2;
    private const double HighLevel = 0.8;

    // An anomaly fades with the lead at an unknown rate. Given it at several, a linear model can mix its own.
    private const double FastFadeHours = 2;
    private const double SlowFadeHours = 12;

    // Leads under this differ little in how well they can be forecast.
    private const double LeadUnitHours = 6;

    private readonly CleanHistory clean;
    private readonly TimeGrid grid;
    private readonly int hour;
    private readonly int day;
    private readonly double[] latest;
    private readonly double againstYesterday;
    private readonly double againstProfile;
    private readonly double[] anomalies;

    public LoadFeatures(CleanHistory clean, int end)
    {
        this.clean = clean;
        grid = clean.Grid;
        hour = grid.StepsIn(1);
        day = grid.StepsPerDay;
        End = end;
        Level = MeanBefore(end, 7 * day);
        Scale = clean.Scale(end);

        double last = clean[end - 1];
        double lowest = last;
        double highest = last;
        for (int index = end - day; index < end; index++)
        {
            lowest = Math.Min(lowest, clean[index]);
            highest = Math.Max(highest, clean[index]);
        }
        latest =
        [
            last,
            clean[end - 2],
            MeanBefore(end - hour, 2 * hour),
            MeanBefore(end, grid.StepsIn(6)),
            MeanBefore(end, day),
            MeanBefore(end - day, day),
            MeanBefore(end, ProfileDays * day),
            lowest,
            highest,
        ];

        int dayAgo = grid.AddDays(end, -1);
        int weekAgo = grid.AddDays(end, -7);
        int threeHours = grid.StepsIn(3);
        Span<double> likeDays = LikeDays.Collect(clean, end - 1, end - 1, stackalloc double[ProfileDays]);
        againstYesterday = last - clean[dayAgo - 1];
        againstProfile = last - Statistics.Median(likeDays);
        anomalies =
        [
            againstYesterday,
            last - clean[weekAgo - 1],
            againstProfile,
            MeanBefore(end, threeHours) - MeanBefore(dayAgo, threeHours),
            MeanBefore(end, day) - MeanBefore(weekAgo, day),
        ];
    }

    public int End { get; }

    /// <summary>The last week's mean, which loads are measured from.</summary>
    public double Level { get; }

    public double Scale { get; }

    public static void Write(OriginFeatures origin, in TargetTime target, ref RowWriter row)
    {
        origin.Load.WriteLags(target, ref row);
        origin.Load.WriteProfile(target, ref row);
        origin.Load.WriteLevels(target, ref row);
        origin.Load.WriteAnomalies(target, ref row);
    }

    public static void WriteAge(OriginFeatures origin, in TargetTime target, ref RowWriter row)
    {
        double days = (target.End - origin.Clean.First) * origin.Clean.Grid.Step.TotalDays;
        row.Add(Math.Log(Math.Min(ProfileDays, days)));
    }

    private void WriteLags(in TargetTime target, ref RowWriter row)
    {
        Span<double> days = stackalloc double[LaggedDays];
        double sum = 0;
        for (int back = 0; back < days.Length; back++)
        {
            days[back] = clean[grid.AddDays(target.Index, -target.DaysBack - back)];
            sum += days[back];
            row.AddLoad(days[back]);
        }
        row.AddLoad(sum / days.Length);
        row.AddLoad(Statistics.Median(days));

        Span<double> weeks = stackalloc double[LaggedWeeks];
        for (int back = 0; back < weeks.Length; back++)
            weeks[back] = clean[grid.AddDays(target.Index, -target.WeekDaysBack - 7 * back)];
        row.AddLoad(weeks[0]);
        row.AddLoad(weeks[1]);
        row.AddLoad(Statistics.Median(weeks));
    }

    private void WriteProfile(in TargetTime target, ref RowWriter row)
    {
        // A median sorts its values, so the latest are read first and the quantiles last.
        Span<double> like = LikeDays.Collect(clean, End, target.Index, stackalloc double[ProfileDays]);
        row.AddLoad(like[0]);
        row.AddLoad(Statistics.Median(like[..Math.Min(QuickProfileDays, like.Length)]));
        row.AddLoad(Statistics.Median(like));
        row.AddLoad(Statistics.QuantileOfSorted(like, LowLevel));
        row.AddLoad(Statistics.QuantileOfSorted(like, HighLevel));
    }

    private void WriteLevels(in TargetTime target, ref RowWriter row)
    {
        row.AddLoad(MeanAround(target.DayAgo, hour));
        row.AddLoad(MeanAround(target.WeekAgo, hour));
        row.AddLoad(MeanAround(target.WeekAgo, day / 2));
        foreach (double load in latest)
            row.AddLoad(load);
    }

    private void WriteAnomalies(in TargetTime target, ref RowWriter row)
    {
        double fast = Math.Exp(-target.HoursAhead / FastFadeHours);
        double slow = Math.Exp(-target.HoursAhead / SlowFadeHours);
        foreach (double anomaly in anomalies)
        {
            row.AddChange(anomaly);
            row.AddChange(anomaly * slow);
        }
        row.AddChange(againstYesterday * fast);
        row.AddChange(againstProfile * fast);
        row.AddChange((clean[End - 1] - Level) * fast);
        row.Add(fast);
        row.Add(Math.Log(1 + target.HoursAhead / LeadUnitHours));
    }

    private double MeanBefore(int end, int steps) => clean.Mean(end - steps, end);

    private double MeanAround(int index, int radius) => clean.Mean(index - radius, Math.Min(End, index + radius + 1));
}
