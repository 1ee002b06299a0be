using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using Wattcast.Service.Hosting;
using Wattcast.Service.Sql;
using Wattcast.Service.Upkeep;

namespace Wattcast.Service.Api;

/// <summary>The list of the API's routes.</summary>
internal static class ApiRoutes
{
    public const string Root = "/api/v1";

    private const int MostJsonBytes = 1_000_000;

    public static void Map(WebApplication app, ServiceOptions options)
    {
        app.MapGet("/healthz", async (Database database) =>
            {
                await database.PingAsync();
                return "ok";
            })
            .AllowAnonymous()
            .WithTags("Service")
            .WithSummary("200 once it is ready. It needs no key.");
        app.MapGet("/metrics", (ServiceMetrics metrics, CancellationToken cancellation) =>
                Results.Stream(
                    body => metrics.Registry.CollectAndExportAsTextAsync(body, cancellation),
                    "text/plain; version=0.0.4; charset=utf-8"
                )
            )
            .WithTags("Service")
            .WithSummary("Metrics for Prometheus.");
        ApiDocs.Map(app);

        RouteGroupBuilder api = app.MapGroup(Root).WithMetadata(new RequestSizeLimitAttribute(MostJsonBytes));
        RouteGroupBuilder Series(string tag) => api.MapGroup("/series/{id}").WithTags(tag);
        SeriesRoutes.Map(api.MapGroup("/series").WithTags("Series"));
        ReadingRoutes.Map(Series("Readings"), options);
        ForecastRoutes.Map(Series("Forecasts"));
        BacktestRoutes.Map(Series("Backtests"));
        TariffRoutes.Map(Series("Tariffs"));
        KeyRoutes.Map(api.MapGroup("/keys").WithTags("Keys"));
    }
}
