using NodaTime;
using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>Some apps stamp each day at 01:00, to keep clear of a clock change at midnight.</summary>
internal static class LateMidnights
{
    private const int Hour = NodaConstants.SecondsPerHour;
    private const int FewestDays = 3;

    /// <summary>Moves such stamps of the latest file to the start of their day.</summary>
    public static void Rewrite(RawTable table)
    {
        foreach (RawSeries series in table.Latest)
        {
            StampRun[] runs = series.RunsFrom(table.Lines.FirstOfFile);
            bool areLate = runs.All(run => run.First.SecondOfDay == Hour && run.Step % TimeGrid.SecondsPerDay == 0);
            if (!areLate || runs.Sum(run => run.Count) < FewestDays)
                continue;
            series.Restamp(stamp => stamp.At(-Hour), table.Lines.FirstOfFile);
            table.Note(
                new(
                    NoticeKind.Assumed,
                    "days_stamped_late",
                    "Each day is stamped 01:00, and was taken to start at midnight."
                )
            );
        }
    }
}
