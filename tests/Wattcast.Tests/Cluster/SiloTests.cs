using System.Collections.Concurrent;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Wattcast.Service.Hosting;
using Wattcast.Service.Upkeep;
using Wattcast.Tests.Service;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Cluster;

public sealed class SiloTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task An_idle_series_leaves_memory_and_comes_back_with_its_next_reading()
    {
        await using var service = new RunningService
        {
            Adjust = options => options with { IdleAfter = TimeSpan.FromSeconds(1) },
        };
        await service.InitializeAsync();
        await service.Client.Create("a", Generated.Series(3));
        foreach (int active in new[] { 1, 0 })
        {
            for (int turn = 0; service.Get<ServiceMetrics>().ActiveSeries.Value != active; turn++)
            {
                Assert.True(turn < 3000);
                await Task.Delay(20, Token);
            }
        }
        (await service.Client.Call("POST series/a/readings", "time,load\n2025-06-04T00:00Z,50")).Expect(200);
        await service.Client.Await("series/a/forecast", now => (string)now["origin"] == "2025-06-04T01:00:00+00:00");
    }

    [Theory]
    [InlineData(0)]
    [InlineData(30)]
    [InlineData(150)]
    public async Task A_stop_during_the_start_logs_no_error(int milliseconds)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("wattcast-test-");
        using var errors = new ErrorLog();
        await using (
            WebApplication app = ServiceHost.Build(
                new(folder.FullName, "http://127.0.0.1:0", _ => null) { IsQuiet = true }
            )
        )
        {
            app.Services.GetRequiredService<ILoggerFactory>().AddProvider(errors);
            await app.StartAsync(Token);
            await Task.Delay(milliseconds, Token);
            await app.StopAsync(Token);
        }
        folder.Delete(recursive: true);
        Assert.Empty(errors.Messages);
    }

    private sealed class ErrorLog : ILoggerProvider, ILogger
    {
        public ConcurrentQueue<string> Messages { get; } = [];

        public ILogger CreateLogger(string categoryName) => this;

        public IDisposable BeginScope<TState>(TState state) => null;

        public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Error;

        public void Log<TState>(
            LogLevel logLevel,
            EventId eventId,
            TState state,
            Exception exception,
            Func<TState, Exception, string> formatter
        )
        {
            if (IsEnabled(logLevel))
                Messages.Enqueue(formatter(state, exception));
        }

        public void Dispose() { }
    }
}
