using System.Net.Sockets;
using System.Text;
using Wattcast.Service.Hosting;
using Wattcast.Service.Upkeep;

namespace Wattcast.Tests.Service;

public class LimitTests
{
    [Fact]
    public async Task Each_limit_is_answered_at_once()
    {
        CancellationToken token = TestContext.Current.CancellationToken;
        await using var service = new RunningService
        {
            Adjust = options =>
                options with
                {
                    UploadMegabytes = 1,
                    RequestsPerSecond = 30,
                    QueueLength = 1,
                    Threads = 1,
                },
        };
        await service.InitializeAsync();
        HttpClient client = service.Client;
        (await client.Call("PUT series/a", "{}")).Expect(201);

        // No body follows, so the answer cannot have waited for it.
        using var socket = new TcpClient("127.0.0.1", service.Address.Port);
        await socket
            .GetStream()
            .WriteAsync(
                Encoding.ASCII.GetBytes(
                    "POST /api/v1/series/a/readings HTTP/1.1\r\nHost: localhost\r\nAuthorization: "
                        + $"Bearer {RunningService.Key}\r\nContent-Length: 1000001\r\n\r\n"
                ),
                token
            );
        Assert.StartsWith("HTTP/1.1 413", await new StreamReader(socket.GetStream()).ReadLineAsync(token));

        TaskCompletionSource started = new(TaskCreationOptions.RunContinuationsAsynchronously);
        service
            .Get<WorkQueue>()
            .TryAdd("long", stop => started.TrySetResult() ? Task.Delay(Timeout.Infinite, stop) : Task.CompletedTask);
        await started.Task;
        (await client.Call("POST series/a/backtests", "{}")).Expect(202);
        (await client.Call("POST series/a/backtests", "{}")).Expect(429);
        (await client.Call("POST series/a/retrain")).Expect(429);

        int calls = 0;
        while ((await client.Call("GET series")).Status != 429)
            Assert.True(++calls < 2000);

        for (int attempt = 0; attempt <= KeyAttempts.MostPerMinute; attempt++)
        {
            using HttpClient mistaken = Calls.NewClient(service.Address, $"wrong-{attempt}");
            (await mistaken.Call("GET series")).Expect(attempt < KeyAttempts.MostPerMinute ? 401 : 429);
        }
    }
}
