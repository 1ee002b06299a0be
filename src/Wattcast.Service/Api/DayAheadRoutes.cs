using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using NodaTime;
using NodaTime.Text;
using Wattcast.Service.Api.Replies;
using Wattcast.Service.Hosting;
using Wattcast.Service.Sql;
using Wattcast.Service.Upkeep;

namespace Wattcast.Service.Api;

/// <summary>The forecasts that were issued on a series' schedule, apart from those that readings brought.</summary>
internal static class DayAheadRoutes
{
    public static void Map(RouteGroupBuilder series)
    {
        series
            .MapGet("/day-ahead/{date}", ForDate)
            .Produces<ForecastReply>(additionalContentTypes: "text/csv")
            .WithName("GetDayAhead")
            .WithSummary("The last scheduled forecast before a local day began. The date may be today or tomorrow.");
        series
            .MapGet("/day-ahead/accuracy", Scores)
            .WithName("GetDayAheadAccuracy")
            .WithSummary("How the scheduled forecasts did, in all and by lead.");
    }

    private static async Task<IResult> ForDate(
        string id,
        string date,
        HttpContext context,
        SeriesDesk desk,
        ForecastStore forecasts,
        IClock clock
    )
    {
        SeriesRow row = await desk.RequireAsync(id);
        DateTimeZone zone = row.Setup.Zone;
        LocalDate day = ParseDate(date, clock.GetCurrentInstant().InZone(zone).Date);
        long start = zone.AtLeniently(day.AtMidnight()).ToInstant().ToUnixTimeSeconds();
        if (await forecasts.ScheduledForAsync(row.Id, start) is { } issued)
            return ForecastRoutes.Whole(row, issued, context, clock);
        string cure = row.NextIssue is null
            ? "Give the series an issue_at."
            : $"The next is issued at {Wire.Time(row.NextIssue, zone)}, with the horizon {row.Settings.Horizon}.";
        throw new NotFoundException($"No scheduled forecast reaches {LocalDatePattern.Iso.Format(day)}. {cure}");
    }

    private static async Task<DayAheadAccuracy> Scores(
        string id,
        SeriesDesk desk,
        ForecastStore forecasts,
        LiveScorer scorer,
        int days = 30
    )
    {
        SeriesRow row = await desk.RequireAsync(id);
        List<ForecastRow> issued = await forecasts.ScheduledSinceAsync(row.Id, Accuracy.From(row, days));
        (LiveAccuracy all, SortedDictionary<long, LiveAccuracy> byLead) = await scorer.ByLeadAsync(row, issued);
        return new(
            row.Name,
            row.Setup.Unit.Symbol,
            days,
            issued.Count(forecast => forecast.Track.Start <= row.LastReading),
            LiveScores.Of(all),
            [.. byLead.Select(lead => new LeadScores(lead.Key, LiveScores.Of(lead.Value)))]
        );
    }

    private static LocalDate ParseDate(string text, LocalDate today) =>
        text switch
        {
            "today" => today,
            "tomorrow" => today.PlusDays(1),
            _ when LocalDatePattern.Iso.Parse(text) is { Success: true, Value.Year: > 1 and < 9990 } date => date.Value,
            _ => throw Wire.Wrong("The date", text, "one such as 2025-06-04, or today or tomorrow"),
        };
}
