using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Wattcast.Service.Alerts;
using Wattcast.Service.Hosting;
using Wattcast.Service.Sql;

namespace Wattcast.Service.Api;

/// <param name="Events">Newest first.</param>
/// <param name="Next">Send it as before, for the next page. Null on the last.</param>
internal sealed record EventPage(EventInfo[] Events, long? Next);

internal static class EventRoutes
{
    public static void Map(RouteGroupBuilder events) =>
        events
            .MapGet("", List)
            .WithName("ListEvents")
            .WithSummary("The starts and ends of alerts, newest first. With open, only those that still hold.");

    private static async Task<EventPage> List(
        string? series,
        bool? open,
        long? before,
        int? limit,
        SeriesDesk desk,
        EventStore events
    )
    {
        long? id = series is null ? null : (await desk.RequireAsync(series)).Id;
        int size = Wire.PageSize(limit);
        List<EventRow> page = await events.PageAsync(id, open == true, before ?? long.MaxValue, size + 1);
        return new(
            [.. page.Take(size).Select(row => new EventInfo(row))],
            page.Count > size ? page[size - 1].Id : null
        );
    }
}
