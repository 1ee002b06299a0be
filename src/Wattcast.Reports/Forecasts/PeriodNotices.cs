using Wattcast.Evaluation;
using Wattcast.Series;

namespace Wattcast.Reports.Forecasts;

/// <summary>What a table of periods cannot say of itself.</summary>
internal static class PeriodNotices
{
    /// <summary>Which rows are not whole, or rest on estimates.</summary>
    public static IEnumerable<Notice> Of(IReadOnlyList<ForecastPeriod> periods)
    {
        if (periods is [])
            yield break;
        ForecastPeriod first = periods[0];
        ForecastPeriod last = periods[^1];
        Forecast forecast = last.Forecast;
        string noun = first.Kind.Noun();
        if (first.StartsLate)
        {
            string start = TimeText.Short(forecast.Grid.Zoned(0));
            string message = $"The readings start at {start}, so the first {noun} leaves out what came before.";
            yield return new(NoticeKind.Assumed, "period_starts_late", message, [("date", first.Date)]);
        }
        if (first.SoFar is { Estimated: > 0 and int count })
        {
            string message =
                $"This {noun} has {Words.Count(count, "missing, suspect or excluded reading")} so far. "
                + "Its energy counts estimates in their place, and its peak leaves them out.";
            yield return new(NoticeKind.Assumed, "period_estimated", message, [("count", count)]);
        }
        if (last.EndsEarly)
        {
            string end = TimeText.Short(forecast.Grid.Zoned(forecast.First + forecast.Count));
            string message = $"The forecast ends at {end}, so the last {noun} leaves out what comes after.";
            yield return new(NoticeKind.Assumed, "period_ends_early", message, [("date", last.Date)]);
        }
    }

    /// <summary>
    /// Whether the peak of the period under way is still to come, for output with no other place for it.
    /// </summary>
    public static IEnumerable<Notice> StillToCome(IReadOnlyList<ForecastPeriod> periods) =>
        periods is [{ SoFar: { } soFar } first, ..]
            ? [new(NoticeKind.Assumed, "peak_to_come", OutlookWords.StillToCome(first), [("peak", soFar.Peak)])]
            : [];
}
