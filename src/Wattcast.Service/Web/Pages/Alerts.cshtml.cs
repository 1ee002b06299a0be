using Microsoft.AspNetCore.Mvc.RazorPages;
using Wattcast.Service.Hosting;
using Wattcast.Service.Sql;

namespace Wattcast.Service.Web.Pages;

internal sealed class AlertsPage(SeriesDesk desk, EventStore events) : PageModel
{
    private const int PageSize = 50;

    /// <summary>Null for all.</summary>
    public SeriesRow? Only { get; private set; }

    public List<EventRow> Rows { get; private set; } = [];

    /// <summary>The address of the next page, if there is one.</summary>
    public string? Older { get; private set; }

    public async Task OnGetAsync(string? series, long? before)
    {
        Only = series is null ? null : await desk.RequireAsync(series);
        List<EventRow> page = await events.PageAsync(Only?.Id, onlyOpen: false, before ?? long.MaxValue, PageSize + 1);
        Rows = [.. page.Take(PageSize)];
        Older = page.Count > PageSize ? $"/alerts?series={Only?.Name}&before={Rows[^1].Id}" : null;
    }
}
