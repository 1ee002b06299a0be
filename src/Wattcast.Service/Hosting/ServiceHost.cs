using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.HttpOverrides;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Hosting.Systemd;
using Microsoft.Extensions.Logging;
using Wattcast.Files;
using Wattcast.Service.Alerts;
using Wattcast.Service.Api;
using Wattcast.Service.Cluster;
using Wattcast.Service.Mqtt;
using Wattcast.Service.Sql;
using Wattcast.Service.Upkeep;
using Wattcast.Service.Web;

namespace Wattcast.Service.Hosting;

/// <summary>Puts the service together.</summary>
internal static class ServiceHost
{
    // A route that takes files sets a limit of its own.
    private const int MostBodyBytes = 1_000_000;

    /// <summary>Serves until it is stopped.</summary>
    /// <param name="options">How.</param>
    /// <param name="tell">Speaks to whoever started it, outside the log.</param>
    /// <param name="warn">The same, of a setting that is unwise.</param>
    /// <param name="cancellation">Stops it.</param>
    public static async Task RunAsync(
        ServiceOptions options,
        Action<string> tell,
        Action<string> warn,
        CancellationToken cancellation
    )
    {
        ListenUrls.Check(options.Urls);
        using FileStream claim = DataFolder.Claim(options.DataFolder);
        await using WebApplication app = Build(options);
        string?[] warnings = [Access.Warning(options), Webhook.Warning(options.Environment)];
        foreach (string warning in warnings.OfType<string>())
            warn(warning);
        await app.StartAsync(cancellation);
        if (await FirstKeyAsync(app, cancellation) is { } key)
            tell($"Your API key, which is shown only this once: {key}");
        tell($"Serving on {string.Join(" and ", app.Urls)}.");
        await app.WaitForShutdownAsync(cancellation);
    }

    public static WebApplication Build(ServiceOptions options)
    {
        var cluster = ClusterSettings.From(options);
        cluster?.CheckPort();
        IChannel?[] possible = [Webhook.From(options.Environment, options.Clock), Mail.From(options.Environment)];
        IChannel[] channels = [.. possible.OfType<IChannel>()];
        var broker = Broker.From(options.Environment);
        Database database = cluster?.OpenDatabase() ?? DataFolder.Open(options.DataFolder);

        // An empty builder reads no settings file or variable that could open another port.
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(
            new() { ApplicationName = typeof(ServiceHost).Assembly.GetName().Name }
        );
        builder
            .WebHost.UseKestrelCore()
            .UseUrls(ListenUrls.Split(options.Urls))
            .ConfigureKestrel(kestrel =>
                (kestrel.Limits.MaxRequestBodySize, kestrel.AddServerHeader) = (MostBodyBytes, false)
            );
        builder
            .Logging.AddJsonConsole(json => (json.TimestampFormat, json.UseUtcTimestamp) = ("O", true))
            .SetMinimumLevel(options.IsQuiet ? LogLevel.Error : LogLevel.Warning)
            .AddFilter("Wattcast", options.IsQuiet ? LogLevel.Error : LogLevel.Information)
            // At every start these two warn of the garbage collector, and of a check that has not yet run.
            .AddFilter("Orleans.Runtime.Silo", LogLevel.Error)
            .AddFilter("Orleans.Runtime.Watchdog", LogLevel.Error)
            .AddFilter("Orleans.Runtime.Scheduler", LogLevel.Error);
        builder
            .Services.AddRouting()
            .AddSingleton(options)
            .AddSingleton(options.Clock)
            .AddSingleton<Database>(_ => database);
        AddServiceManagers(builder.Services, options);
        AddUpkeep(builder.Services, options);
        if (broker is not null)
            MqttBridge.AddTo(builder.Services, broker, isShared: cluster is not null);
        builder
            .Services.AddSingleton(new Channels([.. channels.Select(channel => channel.Name)]))
            .AddSingleton<IReadOnlyList<IChannel>>(channels)
            .AddHostedService<Courier>()
            .AddHostedService(provider => provider.GetRequiredService<Thinner>());
        builder
            .Services.AddSingleton(provider => new NodeSilo(provider, cluster))
            .AddHostedService(provider => provider.GetRequiredService<NodeSilo>())
            .AddSingleton<FleetTraining>(provider => provider.GetRequiredService<NodeSilo>().Train);
        builder
            .Services.AddSingleton<SeriesDesk>()
            .AddSingleton<LastFileStore>()
            .AddProblemDetails()
            .ConfigureHttpJsonOptions(json =>
                (json.SerializerOptions.PropertyNamingPolicy, json.SerializerOptions.RespectNullableAnnotations) = (
                    SeriesSettings.Json.PropertyNamingPolicy,
                    true
                )
            )
            .Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true);
        builder
            .Services.AddSingleton<JobStore>()
            .AddSingleton<JobRunner>()
            .AddHostedService(provider => provider.GetRequiredService<JobRunner>())
            .Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(15));
        RateLimits.AddTo(builder.Services, options);
        ApiDocs.AddTo(builder.Services);
        Access.AddTo(builder.Services);
        builder.Services.AddWebApp(options);

        WebApplication app = builder.Build();
        // Only a proxy on loopback is believed about a client's address and scheme.
        app.UseForwardedHeaders(
            new() { ForwardedHeaders = ForwardedHeaders.XForwardedFor | ForwardedHeaders.XForwardedProto }
        );
        app.UseMiddleware<RequestLog>();
        app.UseProblems();
        app.UseRouting().UseAuthentication().UseAuthorization().UseRateLimiter();
        ApiRoutes.Map(app, options);
        app.MapWebApp();
        return app;
    }

    /// <summary>The stores and the work on them, with no grains and no HTTP.</summary>
    public static void AddUpkeep(IServiceCollection services, ServiceOptions options) =>
        services
            .AddSingleton<SeriesStore>()
            .AddSingleton<ReadingStore>()
            .AddSingleton<ReadingCache>()
            .AddSingleton<IssuedWeatherStore>()
            .AddSingleton<ModelStore>()
            .AddSingleton<ForecastStore>()
            .AddSingleton(_ =>
            {
                var settings = OpenMeteoSettings.From(options.Environment);
                return new OpenMeteo(OpenMeteo.NewClient(settings), settings, options.Clock);
            })
            .AddSingleton(provider => new WorkQueue(
                options.Threads,
                options.QueueLength,
                provider.GetRequiredService<ILogger<WorkQueue>>()
            ))
            .AddSingleton<FleetStore>()
            .AddSingleton<FleetTrainer>()
            .AddSingleton<SharedModels>()
            .AddSingleton<FleetTraining>(provider => provider.GetRequiredService<FleetTrainer>().Queue)
            .AddSingleton<ServiceMetrics>()
            .AddSingleton<SeriesReader>()
            .AddSingleton<ScoreStore>()
            .AddSingleton(new Channels([]))
            .AddSingleton<EventStore>()
            .AddSingleton<SeriesWatch>()
            .AddSingleton<GaugeStore>()
            .AddSingleton<StoreMetrics>()
            .AddSingleton<RetentionStore>()
            .AddSingleton<WeatherThinning>()
            .AddSingleton(provider => new Thinner(
                provider.GetRequiredService<RetentionStore>(),
                provider.GetRequiredService<WeatherThinning>(),
                options.KeepForecasts,
                provider.GetRequiredService<ILogger<Thinner>>()
            ))
            .AddSingleton<LiveScorer>()
            .AddSingleton<SeriesTrainer>()
            .AddTransient<OwnModel>()
            .AddTransient<LateInputs>()
            .AddTransient<SeriesKeeper>();

    /// <summary>Tells systemd or Windows, where one of them runs it, when it is ready and when it stops.</summary>
    private static void AddServiceManagers(IServiceCollection services, ServiceOptions options)
    {
        // AddSystemd would put its own format in place of the JSON log, and miss a start through a script.
        if (options.Environment("NOTIFY_SOCKET") is { Length: > 0 })
            services.AddSingleton<ISystemdNotifier, SystemdNotifier>().AddSingleton<IHostLifetime, SystemdLifetime>();
        services.AddWindowsService(service => service.ServiceName = "Wattcast");
    }

    /// <summary>A node may start while its database is down.</summary>
    private static async Task<string?> FirstKeyAsync(WebApplication app, CancellationToken cancellation)
    {
        while (!app.Lifetime.ApplicationStopping.IsCancellationRequested)
        {
            try
            {
                return await app.Services.GetRequiredService<Access>().FirstKeyAsync();
            }
            catch (DatabaseDownException)
            {
                await Task.Delay(TimeSpan.FromSeconds(1), cancellation);
            }
        }
        return null;
    }
}
