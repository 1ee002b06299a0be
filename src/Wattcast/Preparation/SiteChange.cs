using Wattcast.Series;
using static System.FormattableString;

namespace Wattcast.Preparation;

/// <summary>
/// Says when the load has lately taken a new level or shape. Nothing is repaired: what recurs is load.
/// </summary>
internal static class SiteChange
{
    // A change is news for two weeks, and is judged against the four before.
    private const int NewsDays = 14;
    private const int UsualDays = 28;
    private const int LeastUsualDays = 7;

    // A changed day is this far from the weeks before, as a share of the load, and this many times further than usual.
    private const double LeastDistance = 0.2;
    private const double TimesUsual = 3;

    // So many days must have changed, and most of the first week's: a weekend may look as it did.
    private const int LeastChangedDays = 3;
    private const double ChangedShare = 0.6;

    /// <summary>Null if there has been no change.</summary>
    public static Notice? Find(CleanHistory clean)
    {
        int today = clean.Grid.Clock(clean.End).Day;
        double[] distances =
        [
            .. Enumerable.Range(today - NewsDays - UsualDays, NewsDays + UsualDays).Select(day => Distance(clean, day)),
        ];
        double[] earlier = [.. distances[..UsualDays].Where(double.IsFinite)];
        if (earlier.Length < LeastUsualDays)
            return null;
        double usual = Statistics.Median(earlier);
        double limit = Math.Max(LeastDistance, TimesUsual * usual);
        for (int start = UsualDays; start < distances.Length; start++)
        {
            double[] week = [.. distances.Skip(start).Take(7).Where(double.IsFinite)];
            double[] changed = Array.FindAll(week, distance => distance > limit);
            if (distances[start] > limit && changed.Length >= Math.Max(LeastChangedDays, ChangedShare * week.Length))
                return Describe(ClockTime.OfDay(today - distances.Length + start), Statistics.Median(changed), usual);
        }
        return null;
    }

    private static Notice Describe(ClockTime day, double distance, double usual) =>
        new(
            NoticeKind.Change,
            "load_changed",
            Invariant($"The load changed on {day.Date:uuuu-MM-dd}: the days from then differ from the weeks before by ")
                + Invariant($"{100 * distance:F0}%, where {100 * usual:F0}% is usual. They are taken as real."),
            [("start", day.Date), ("percent", Math.Round(100 * distance))]
        );

    /// <summary>
    /// From the nearer of the same weekdays one and two weeks before, as a share of the larger load. NaN where the day
    /// is expected to differ, or cannot be compared.
    /// </summary>
    private static double Distance(CleanHistory clean, int day)
    {
        TimeGrid grid = clean.Grid;
        int start = clean.End - (int)((grid.LocalSeconds(clean.End) - ClockTime.OfDay(day).Seconds) / grid.StepSeconds);
        if (start < clean.First || clean.Calendar.IsHolidayOrClosed(day))
            return double.NaN;
        return double.MinNumber(From(daysBack: 7), From(daysBack: 14));

        double From(int daysBack)
        {
            int shift = start - grid.AddDays(start, -daysBack);
            double apart = 0;
            double size = 0;
            for (int index = start; index < start + grid.StepsPerDay; index++)
            {
                double difference = Math.Abs(clean.Trusted(index) - clean.Trusted(index - shift));
                if (double.IsNaN(difference))
                    continue;
                apart += difference;
                size += Math.Max(Math.Abs(clean.Trusted(index)), Math.Abs(clean.Trusted(index - shift)));
            }
            return clean.Calendar.IsHolidayOrClosed(day - daysBack) ? double.NaN : apart / size;
        }
    }
}
