using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Wattcast.Service.Hosting;

namespace Wattcast.Tests.Service;

/// <summary>
/// Classes marked [Collection(RunningService.Shared)] take the one service in their constructor. Each test uses series
/// of its own.
/// </summary>
[CollectionDefinition(RunningService.Shared)]
public sealed class SharedService : ICollectionFixture<RunningService>;

/// <summary>The service in this process, on a free loopback port and a folder of its own.</summary>
public sealed class RunningService : IAsyncLifetime
{
    public const string Shared = "service",
        Key = "a-key-for-tests-only";

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("wattcast-test-");
    private WebApplication app;

    public Uri Address { get; private set; }

    /// <summary>Sends <see cref="Key"/>.</summary>
    public HttpClient Client { get; private set; }

    public string Folder => folder.FullName;

    internal Func<ServiceOptions, ServiceOptions> Adjust { get; init; } = options => options;

    public async ValueTask InitializeAsync()
    {
        app = ServiceHost.Build(
            Adjust(
                new(Folder, "http://127.0.0.1:0", name => name == Access.KeyVariable ? Key : null) { IsQuiet = true }
            )
        );
        await app.StartAsync();
        Address = new(app.Urls.Single());
        Client = Calls.NewClient(Address, Key);
    }

    public T Get<T>() => app.Services.GetRequiredService<T>();

    /// <summary>On the same folder, and another port.</summary>
    public async Task Restart()
    {
        await Stop();
        await InitializeAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await Stop();
        folder.Delete(recursive: true);
    }

    private async Task Stop()
    {
        if (app is null)
            return;
        Client?.Dispose();
        await app.StopAsync();
        await app.DisposeAsync();
    }
}
