using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.RazorPages;
using NodaTime;
using Wattcast.Reports.Pages;
using Wattcast.Service.Alerts;
using Wattcast.Service.Hosting;
using Wattcast.Service.Sql;
using Wattcast.Service.Upkeep;

namespace Wattcast.Service.Web.Pages;

internal sealed class SeriesPage(
    SeriesDesk desk,
    ForecastStore forecasts,
    EventStore events,
    LastFileStore lastFiles,
    FleetStore fleets,
    SharedModels shared,
    IClock clock,
    SeriesReports reports
) : PageModel
{
    // A node that has not reported for this long has stopped.
    private const int SilentSeconds = 30;

    public SeriesRow Row { get; private set; } = null!;

    public ForecastRow? Latest { get; private set; }

    public Report? Report { get; private set; }

    public bool IsStale => Latest?.IsStale(Row, clock.GetCurrentInstant()) == true;

    /// <summary>The alerts that hold now.</summary>
    public List<EventRow> Alerts { get; private set; } = [];

    /// <summary>Those with no message of their own. A meter is silent long before its forecast is stale.</summary>
    public IEnumerable<EventRow> PlainAlerts =>
        Alerts.Where(row =>
            row.Alert == AlertRules.Silent ? !IsStale : row.Alert is not (AlertRules.Fallback or AlertRules.Limit)
        );

    public LastFile? LastFile { get; private set; }

    /// <summary>From 0 to 1, while its own model is trained, or the one that it shares.</summary>
    public double? Progress { get; private set; }

    public bool IsWorking =>
        Progress is not null
        || Row.Version > Row.HandledVersion
        || Row.RetrainAsked
        || (Row.TrainedAt is null && Latest is not null);

    public string Activity =>
        Progress is not null || Row.TrainedAt is null || Row.RetrainAsked
            ? "Training the model, which can take a few minutes."
            : "Making the forecast.";

    /// <summary>Changes when there is something new to show.</summary>
    public string Stage => $"{IsWorking}/{Latest?.Id}";

    public async Task OnGetAsync(string id)
    {
        await FindAsync(id);
        Report = Latest is null ? null : await reports.BuildAsync(Row, Latest, clock.GetCurrentInstant());
        Alerts = await events.OpenAsync(Row.Id);
        LastFile = await lastFiles.FindAsync(Row.Id);
    }

    public async Task<IActionResult> OnGetStageAsync(string id)
    {
        await FindAsync(id);
        return new JsonResult(new { Stage, Progress });
    }

    public async Task<IActionResult> OnGetReportAsync(string id)
    {
        await OnGetAsync(id);
        if (Report is null)
            return NotFound();
        using var content = new MemoryStream();
        Report.Write(content);
        return File(content.ToArray(), "text/html; charset=utf-8", $"{Row.Name}-forecast.html");
    }

    private async Task FindAsync(string id)
    {
        Row = await desk.RequireAsync(id);
        Latest = Row.LastReading is null ? null : await forecasts.LatestAsync(Row.Id);
        Progress = IsRecent(Row.ProgressAt) ? Row.TrainingProgress : null;
        Progress ??= await FleetProgressAsync();
    }

    private async Task<double?> FleetProgressAsync()
    {
        if (Row.Setup.FleetName is not { } name)
            return null;
        FleetRow fleet = await fleets.FindAsync(name);
        bool isTraining = fleet.TrainingProgress is not null && IsRecent(fleet.ProgressAt);
        return isTraining && await shared.WouldShareAsync(Row, Row.Setup.Job.Model) ? fleet.TrainingProgress : null;
    }

    private bool IsRecent(long? report) => clock.GetCurrentInstant().ToUnixTimeSeconds() - report < SilentSeconds;
}
