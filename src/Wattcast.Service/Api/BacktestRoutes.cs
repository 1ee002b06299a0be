using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using Wattcast.Catalogue;
using Wattcast.Evaluation;
using Wattcast.Fleets;
using Wattcast.Models;
using Wattcast.Reports.Results;
using Wattcast.Series;
using Wattcast.Service.Api.Replies;
using Wattcast.Service.Hosting;
using Wattcast.Service.Sql;
using Wattcast.Service.Upkeep;

namespace Wattcast.Service.Api;

/// <param name="Id">The job's.</param>
/// <param name="State">queued, running, done, failed or cancelled.</param>
/// <param name="Progress">From 0 to 1.</param>
/// <param name="Created">When it was asked for.</param>
/// <param name="Request">What was asked for.</param>
/// <param name="Results">Once it is done: one for each model, as wattcast backtest gives them.</param>
/// <param name="Error">Why it failed.</param>
internal sealed record JobInfo(
    string Id,
    string State,
    double Progress,
    string? Created,
    BacktestRequest Request,
    BacktestReply[]? Results,
    string? Error
)
{
    public static JobInfo Of(JobRow job, SeriesRow row) =>
        new(
            job.Id,
            job.State,
            job.Progress,
            Wire.Time(job.CreatedAt, row.Setup.Zone),
            JsonSerializer.Deserialize<BacktestRequest>(job.Request, SeriesSettings.Json)!,
            job.State == JobRow.Done
                ? JsonSerializer.Deserialize<BacktestReply[]>(job.Result!, SeriesSettings.Json)
                : null,
            job.State == JobRow.Failed ? job.Result : null
        );
}

internal static class BacktestRoutes
{
    private const int MostModels = 10;

    public static void Map(RouteGroupBuilder series)
    {
        series
            .MapPost("/backtests", Start)
            .RequireAuthorization(Access.Writer)
            .WithName("StartBacktest")
            .WithSummary("Starts a backtest as a job.");
        series.MapGet("/backtests", List).WithName("ListBacktests").WithSummary("The latest backtests, newest first.");
        series
            .MapGet("/backtests/{job}", Get)
            .WithName("GetBacktest")
            .WithSummary("A backtest's progress, and then its scores.");
        series
            .MapDelete("/backtests/{job}", Cancel)
            .RequireAuthorization(Access.Writer)
            .WithName("CancelBacktest")
            .WithSummary("Cancels a backtest, unless it has ended.");
    }

    private static async Task<Accepted<JobInfo>> Start(
        string id,
        BacktestRequest? request,
        SeriesDesk desk,
        SeriesReader reader,
        SharedModels shared,
        JobRunner runner,
        JobStore jobs
    )
    {
        SeriesRow row = await desk.RequireAsync(id);
        request ??= new();
        string[] names = request.Models ?? [row.Settings.Model];
        if (names.Length is 0 or > MostModels || Array.Exists(names, string.IsNullOrWhiteSpace))
            throw new OptionException($"models holds from 1 to {MostModels} names, such as [\"auto\", \"ridge\"].");
        Model[] models = [.. names.Select(name => ModelCatalogue.Create(name))];
        BacktestOptions options = request.Options(row.Settings);
        string job = await runner.AddAsync(row, JsonSerializer.Serialize(request, SeriesSettings.Json), Run);
        return TypedResults.Accepted($"{ApiRoutes.Root}/series/{id}/backtests/{job}", await Get(id, job, desk, jobs));

        string Run(IProgress<double> progress, CancellationToken stop)
        {
            LoadSeries load = WorkQueue.Blocking(reader.LoadAsync(row, null, stop))
                ?? throw new WattcastException("There are no readings to test on. Upload some.");
            var share = new WorkShare(progress);
            var results = new JsonArray();
            foreach (Model model in models)
            {
                var part = new ProgressRelay(share.Part(1.0 / models.Length).Report);
                BacktestResult result = Test(
                    load,
                    model,
                    options with
                    {
                        Fit = options.Fit with { Progress = part },
                    },
                    stop
                );
                results.Add(ResultJson.Describe(result, options, null, load.Notices));
            }
            return results.ToJsonString();
        }

        // A model that would serve the series from its fleet is tested that way.
        BacktestResult Test(LoadSeries load, Model model, BacktestOptions test, CancellationToken stop)
        {
            if (!WorkQueue.Blocking(shared.WouldShareAsync(row, model)))
                return Forecaster.Replay(load, model, test, _ => { }, stop);
            Fleet fleet = WorkQueue.Blocking(reader.FleetAsync(row.Setup.FleetName!, stop)).Fleet;
            return Forecaster.ReplayInFleet(load, fleet, model, test, stop);
        }
    }

    private static async Task<JobList> List(string id, SeriesDesk desk, JobStore jobs)
    {
        SeriesRow row = await desk.RequireAsync(id);
        return new([.. (await jobs.ListAsync(row.Id)).Select(job => JobInfo.Of(job, row))]);
    }

    private static async Task<JobInfo> Get(string id, string job, SeriesDesk desk, JobStore jobs)
    {
        SeriesRow row = await desk.RequireAsync(id);
        return JobInfo.Of(
            await jobs.FindAsync(row.Id, job)
                ?? throw new NotFoundException("This series has no backtest with this id."),
            row
        );
    }

    private static async Task<JobInfo> Cancel(string id, string job, SeriesDesk desk, JobStore jobs)
    {
        await jobs.UpdateAsync(job, JobRow.Cancelled, (await Get(id, job, desk, jobs)).Progress);
        return await Get(id, job, desk, jobs);
    }

    private sealed record JobList(JobInfo[] Backtests);
}
