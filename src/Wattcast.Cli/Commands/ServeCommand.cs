using System.CommandLine;
using Wattcast.Cli.Options;
using Wattcast.Cli.Shell;
using Wattcast.Series;
using Wattcast.Service.Hosting;
using Wattcast.Service.Sql;

namespace Wattcast.Cli.Commands;

internal sealed class ServeCommand : WattcastCommand
{
    private readonly DataOption data = new();
    private readonly Option<string> urls = OptionText.Define(
        "--urls",
        "URL",
        $"Where it listens. Default: {ServiceOptions.DefaultUrls}, which only this machine can reach."
    );
    private readonly Option<string> threads = OptionText.Define(
        "--threads",
        "N",
        "How many models are trained at once. Default: all cores but one."
    );
    private readonly Option<string> queue = OptionText.Define(
        "--max-queue",
        "N",
        "How many trainings and backtests may wait. Default: 2000."
    );
    private readonly Option<string> upload = OptionText.Define(
        "--max-upload",
        "MB",
        "The largest upload. Default: 64."
    );
    private readonly Option<string> rate = OptionText.Define(
        "--max-rate",
        "N",
        "Requests a second for each key. Default: 5000."
    );
    private readonly Option<string> keep = OptionText.Define(
        "--keep-forecasts",
        "LENGTH",
        "How long forecasts and issued weather stay whole, or all. The store remembers it. Default: 14d in a new store."
    );
    private readonly Option<string> siloPort = OptionText.Define(
        "--silo-port",
        "N",
        "In a cluster, the port for the other nodes. Default: 11111."
    );
    private readonly Option<string> siloAddress = OptionText.Define(
        "--silo-address",
        "IP",
        "In a cluster, its address on the private network. Default: 127.0.0.1."
    );

    public ServeCommand()
        : base("serve", "Runs the REST API and web app, whose forecasts keep themselves up to date.") =>
        AddOptions(data.Option, urls, threads, queue, upload, rate, keep, siloPort, siloAddress);

    public override IReadOnlyList<(string, string)> Examples =>
        [("serve --data /var/lib/wattcast", "The first start prints a key.")];

    public override int Run(ParseResult parsed, Session session)
    {
        var options = new ServiceOptions(
            data.Read(parsed),
            parsed.GetValue(urls) ?? ServiceOptions.DefaultUrls,
            Environment.GetEnvironmentVariable
        );
        options = options with
        {
            Threads = parsed.Whole(threads, 1, 1024) ?? options.Threads,
            QueueLength = parsed.Whole(queue, 1, 1_000_000) ?? options.QueueLength,
            UploadMegabytes = parsed.Whole(upload, 1, 1000) ?? options.UploadMegabytes,
            RequestsPerSecond = parsed.Whole(rate, 1, 1_000_000) ?? options.RequestsPerSecond,
            KeepForecasts = parsed.GetValue(keep) is { } text ? ParseRetention(text) : null,
            SiloPort = parsed.Whole(siloPort, 1, 65535),
            SiloAddress = parsed.GetValue(siloAddress),
        };
        try
        {
            ServiceHost
                .RunAsync(options, session.Messages.Note, session.Messages.Warning, session.Cancellation)
                .GetAwaiter()
                .GetResult();
        }
        catch (OperationCanceledException) when (session.Cancellation.IsCancellationRequested)
        {
            // Being stopped is how a service ends, even while it starts.
        }
        return ExitCode.Done;
    }

    private static Retention ParseRetention(string text) =>
        Retention.Parse(text)
        ?? throw new OptionException(
            $"--keep-forecasts cannot be \"{text}\". Give all, or a length from 1d, such as 90d."
        );
}
