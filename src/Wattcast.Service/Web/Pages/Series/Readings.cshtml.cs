using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;
using NodaTime;
using Wattcast.Reports;
using Wattcast.Reports.Charts;
using Wattcast.Series;
using Wattcast.Service.Api;
using Wattcast.Service.Hosting;
using Wattcast.Service.Sql;

namespace Wattcast.Service.Web.Pages;

/// <summary>Takes readings back: a span of them, which is shown first, or the last file.</summary>
[Authorize(Access.Writer)]
internal sealed class ReadingsPage(SeriesDesk desk, ReadingStore readings) : FormPage
{
    private const int MostDrawn = 5000;

    public SeriesRow Row { get; private set; } = null!;

    [BindProperty(SupportsGet = true)]
    public string? From { get; set; }

    [BindProperty(SupportsGet = true)]
    public string? To { get; set; }

    /// <summary>How many readings the span has. Null until one is chosen.</summary>
    public int? Count { get; private set; }

    public Chart? Chart { get; private set; }

    public Task<IActionResult> OnGetAsync(string id) =>
        From is null && To is null ? ShowAsync(id) : WithSpanAsync(id, async (first, end) =>
            {
                List<TimedValue> chosen = await readings.StreamAsync(Row.Id, first, end).ToListAsync();
                Count = chosen.Count;
                Chart = chosen.Count is > 0 and <= MostDrawn ? Draw(chosen) : null;
                return Page();
            });

    public Task<IActionResult> OnPostDeleteAsync([FromRoute] string id) =>
        WithSpanAsync(id, async (first, end) =>
            Done($"/series/{id}", $"Deleted {Words.Count(await desk.DeleteReadingsAsync(Row, first, end), "reading")}.")
        );

    public Task<IActionResult> OnPostExcludeAsync([FromRoute] string id) => WithSpanAsync(id, async (first, end) =>
        {
            // From the start of the first interval that the span holds, to the end of the last.
            TimeGrid grid = Row.Setup.GridAt(Row.LastReading ?? first);
            string? Edge(long time) =>
                Wire.Time(grid[grid.IndexFrom(Instant.FromUnixTimeSeconds(time))].ToUnixTimeSeconds(), Row.Setup.Zone);
            await desk.PutAsync(
                id,
                Row.Settings with
                {
                    Exclude = [.. Row.Settings.Exclude ?? [], $"{Edge(first)}/{Edge(end)}"],
                }
            );
            return Done($"/series/{id}", "The period is excluded. To take that back, remove it under Settings.");
        });

    public async Task<IActionResult> OnPostUndoAsync([FromRoute] string id, string? token)
    {
        int undone = await desk.UndoAsync(await desk.RequireAsync(id), token ?? "");
        return Done($"/series/{id}", $"The last file was undone, with {Words.Count(undone, "value")}.");
    }

    private async Task<IActionResult> ShowAsync(string id)
    {
        Row = await desk.RequireAsync(id);
        return Page();
    }

    private async Task<IActionResult> WithSpanAsync(string id, Func<long, long, Task<IActionResult>> use)
    {
        Row = await desk.RequireAsync(id);
        try
        {
            return
                Wire.ParseTime("“From”", From, Row.Setup.Zone) is { } first
                && Wire.ParseTime("“Up to”", To, Row.Setup.Zone) is { } end
                && first < end
                ? await use(first, end)
                : Refuse("Give both times, the earlier first.");
        }
        catch (WattcastException failure)
        {
            return Refuse(failure.Message);
        }
    }

    private Chart Draw(List<TimedValue> chosen)
    {
        TimeGrid grid = Row.Setup.GridAt(chosen[0].Time);
        var times = Positions.Times(
            grid,
            [.. chosen.Select(one => grid.IndexOf(Instant.FromUnixTimeSeconds(one.Time)))]
        );
        var line = new Line("Readings", times, [.. chosen.Select(one => one.Value)]);
        return new(
            "The readings in this span",
            LoadCharts.TimeAxis(grid),
            new(Words.WithUnit("Load", Row.Setup.Unit)),
            [line]
        );
    }
}
