using System.Globalization;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using NodaTime;
using Wattcast.Files;
using Wattcast.Series;
using Wattcast.Service.Api;
using Wattcast.Service.Hosting;
using Wattcast.Service.Sql;

namespace Wattcast.Service.Web.Pages;

/// <summary>Every change to a series but its readings.</summary>
[Authorize(Access.Writer), RequestSizeLimit(2 * ClosedCalendar.MostBytes)]
internal sealed class SettingsPage(SeriesDesk desk, IClock clock) : FormPage
{
    public SeriesRow Row { get; private set; } = null!;

    /// <summary>As the form shows them, which after a refusal is as they were typed.</summary>
    public SeriesSettings Settings { get; private set; } = null!;

    /// <summary>A number for its box: as it was typed, if the form was sent.</summary>
    public string? Shown(string name, double? stored) =>
        Request.HasFormContentType && Request.Form.ContainsKey(name)
            ? Typed(name)
            : stored?.ToString("G12", CultureInfo.InvariantCulture);

    public async Task OnGetAsync(string id)
    {
        Row = await desk.RequireAsync(id);
        Settings = Row.Settings;
    }

    public async Task<IActionResult> OnPostAsync([FromRoute] string id, IFormFile? calendar)
    {
        await OnGetAsync(id);
        Settings = Settings with
        {
            Name = Typed("name"),
            Zone = Typed("zone") ?? "",
            Horizon = Typed("horizon") ?? "",
            Model = Typed("model") ?? "",
            Refit = Typed("refit") ?? "",
            IssueAt = Typed("issueAt"),
            Delay = Typed("delay"),
            Country = Typed("country"),
            Weekend = Typed("weekend"),
            Closed = TypedLines("closed"),
            Exclude = TypedLines("exclude"),
            Location = Typed("location"),
        };
        try
        {
            ClosedCalendar closed = await WithCalendarAsync(calendar);
            await desk.PutAsync(
                id,
                Settings with
                {
                    Closed = closed.Items,
                    Limit = TypedNumber("limit", "The limit"),
                    LimitChance = TypedChance(),
                }
            );
            IEnumerable<string> leftOut = closed.Notices.Select(notice => notice.Message);
            return Done($"/series/{id}", string.Join(' ', leftOut.Prepend("The settings were saved.")));
        }
        catch (WattcastException failure)
        {
            return Refuse(FileChoices.Reword(failure.Message));
        }
    }

    public async Task<IActionResult> OnPostRetrainAsync([FromRoute] string id)
    {
        await desk.RetrainAsync(await desk.RequireAsync(id));
        return Done($"/series/{id}", "A new model takes over only if it does at least as well on recent days.");
    }

    public async Task<IActionResult> OnPostDeleteAsync([FromRoute] string id, string? confirmation)
    {
        await OnGetAsync(id);
        if (confirmation?.Trim() != Row.Name)
            return Refuse($"Nothing was deleted. To confirm, type {Row.Name} exactly.");
        await desk.DeleteAsync(Row);
        return Done("/", $"{Row.Name} was deleted.");
    }

    private double? TypedNumber(string name, string label) =>
        Typed(name) is not { } text ? null
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number
        : throw Wire.Wrong(label, text, "a number such as 450 or 12.5");

    private double? TypedChance()
    {
        double? percent = TypedNumber("limitChance", "The chance");
        return percent is null or (> 0 and < 100)
            ? percent / 100
            : throw new OptionException("The chance is a percentage between 0 and 100, such as 50.");
    }

    /// <summary>The closed days that were typed, and those of a calendar if one was chosen.</summary>
    private async Task<ClosedCalendar> WithCalendarAsync(IFormFile? calendar)
    {
        string[] typed = Settings.Closed ?? [];
        if (calendar is null)
            return new(typed, []);
        ZonedDateTime now = clock.GetCurrentInstant().InZone(Zones.Find(Settings.Zone));
        await using Stream body = calendar.OpenReadStream();
        return await ClosedCalendar.ReadAsync(body, now, typed, HttpContext.RequestAborted);
    }
}
