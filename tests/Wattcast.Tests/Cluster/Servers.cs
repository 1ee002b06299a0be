using Wattcast.Service.Sql;
using Wattcast.Tests.Cluster.Processes;

namespace Wattcast.Tests.Cluster;

/// <summary>One PostgreSQL for a class of tests, started when the first asks for it.</summary>
public sealed class Servers : IDisposable
{
    private LocalServers running;
    private int made;

    public void Dispose() => running?.Dispose();

    /// <summary>The test is skipped where they are not installed, except in CI.</summary>
    internal static LocalServers Require()
    {
        Assert.False(
            !LocalServers.AreInstalled && Environment.GetEnvironmentVariable("CI") == "true",
            "CI needs postgresql and redis-server."
        );
        Assert.SkipUnless(LocalServers.AreInstalled, "Debian's postgresql and redis-server are not installed.");
        return new();
    }

    /// <returns>The connection string of an empty database, whose own order of text is not that of bytes.</returns>
    internal async Task<string> NewDatabase()
    {
        if (running is null)
            (running = Require()).StartPostgres();
        await using var source = Npgsql.NpgsqlDataSource.Create(running.Postgres() + ";GSS Encryption Mode=Disable");
        await using var create = source.CreateCommand(
            $"CREATE DATABASE test{++made} TEMPLATE template0 LOCALE_PROVIDER icu ICU_LOCALE 'en'"
        );
        await create.ExecuteNonQueryAsync();
        return running.Postgres($"test{made}");
    }

    internal async Task<PostgresDatabase> NewStore() => new(await NewDatabase());
}
