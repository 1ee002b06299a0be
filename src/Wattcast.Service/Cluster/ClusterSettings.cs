using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using StackExchange.Redis;
using Wattcast.Series;
using Wattcast.Service.Hosting;
using Wattcast.Service.Sql;

namespace Wattcast.Service.Cluster;

/// <summary>How a node joins a cluster. It is not a record, which would print its secrets.</summary>
internal sealed class ClusterSettings
{
    public const string RedisVariable = "WATTCAST_REDIS";
    public const int DefaultPort = 11111;

    private readonly string postgres;
    private readonly ConfigurationOptions redis;
    private readonly IPEndPoint endpoint;
    private Task<ConnectionMultiplexer>? connection;

    private ClusterSettings(string postgres, ConfigurationOptions redis, IPEndPoint endpoint) =>
        (this.postgres, this.redis, this.endpoint) = (postgres, redis, endpoint);

    /// <summary>Null for a single node.</summary>
    /// <exception cref="OptionException">Something is missing or wrong.</exception>
    public static ClusterSettings? From(ServiceOptions options) =>
        (options.Environment(PostgresDatabase.Variable), options.Environment(RedisVariable)) switch
        {
            ({ Length: > 0 } postgres, { Length: > 0 } redis) => new(
                postgres,
                ParseRedis(redis),
                new(ParseAddress(options.SiloAddress), options.SiloPort ?? DefaultPort)
            ),
            (null or "", null or "") when options is { SiloPort: null, SiloAddress: null } => null,
            _ => throw new OptionException(
                $"A node of a cluster needs both {PostgresDatabase.Variable} and {RedisVariable}. "
                    + "Set both, or neither and give no --silo-port or --silo-address."
            ),
        };

    /// <summary>A server that is down is no error, since it may come back. One that turns the node away is.</summary>
    /// <exception cref="WattcastException">The sign-in, the database or its tables cannot be used.</exception>
    public Database OpenDatabase()
    {
        var database = new PostgresDatabase(postgres);
        try
        {
            database.Migrate();
        }
        catch (System.Data.Common.DbException failure)
        {
            // Classes 28 and 3D: a wrong user or password, and no such database.
            if (failure.SqlState?[..2] is "28" or "3D")
                throw new WattcastException(
                    $"{failure.Message} Check the user, the password and the database in {PostgresDatabase.Variable}."
                );
        }
        return database;
    }

    /// <exception cref="WattcastException">The port is taken, or the address is not this machine's.</exception>
    public void CheckPort()
    {
        try
        {
            using var probe = new TcpListener(endpoint);
            probe.Start();
        }
        catch (SocketException failure)
        {
            throw new WattcastException(
                $"The node cannot listen for other nodes on {endpoint}: {failure.Message}. "
                    + "Give another --silo-port or --silo-address.",
                failure
            );
        }
    }

    public void Configure(ISiloBuilder silo) =>
        silo.UseRedisClustering(clustering =>
                (clustering.ConfigurationOptions, clustering.CreateMultiplexer) = (redis, _ => ConnectAsync())
            )
            .UseRedisReminderService(reminders =>
                (reminders.ConfigurationOptions, reminders.CreateMultiplexer) = (redis, _ => ConnectAsync())
            )
            .Configure<ClusterOptions>(cluster => cluster.ClusterId = cluster.ServiceId = "wattcast")
            .ConfigureEndpoints(endpoint.Address, endpoint.Port, gatewayPort: 0)
            .Configure<ClusterMembershipOptions>(membership =>
            {
                // Three missed probes make a suspect: in 12 s, or up to 24 s where answers have been slow.
                (membership.MinProbeTimeout, membership.ProbeTimeout, membership.MaxProbeTimeout) = (
                    Seconds(4),
                    Seconds(4),
                    Seconds(8)
                );
                // A node that has been silent in Redis for 15 s no longer keeps a new one from joining, and its vote is
                // not waited for.
                (membership.IAmAliveTablePublishTimeout, membership.NumMissedTableIAmAliveLimit) = (Seconds(5), 3);
                (membership.TableRefreshTimeout, membership.MaxJoinAttemptTime) = (Seconds(5), Seconds(60));
            });

    /// <summary>One connection serves each silo of the process in turn, and mends itself.</summary>
    private async Task<(IConnectionMultiplexer, bool IsShared)> ConnectAsync() =>
        (
            await (
                connection is { IsFaulted: false } ? connection : connection = ConnectionMultiplexer.ConnectAsync(redis)
            ),
            true
        );

    private static TimeSpan Seconds(int count) => TimeSpan.FromSeconds(count);

    private static IPAddress ParseAddress(string? text) =>
        text is null ? IPAddress.Loopback
        : IPAddress.TryParse(text, out IPAddress? address)
        && !address.Equals(IPAddress.Any)
        && !address.Equals(IPAddress.IPv6Any)
            ? address
        : throw new OptionException(
            $"--silo-address cannot be \"{text}\". "
                + "Give this machine's IP address on the private network, by which the other nodes reach it."
        );

    private static ConfigurationOptions ParseRedis(string text)
    {
        var wrong = new OptionException(
            $"{RedisVariable} is not a connection string. Write it as HOST:PORT, or HOST:PORT,password=SECRET."
        );
        try
        {
            // A URL would be taken for a host's name, and be logged with its password.
            if (
                ConfigurationOptions.Parse(text) is not { EndPoints.Count: > 0 } redis
                || redis.EndPoints.Any(host => host.ToString()!.Contains('@') || host.ToString()!.Contains("://"))
            )
                throw wrong;
            (redis.IncludeDetailInExceptions, redis.ReconnectRetryPolicy) = (false, new LinearRetry(1000));
            return redis;
        }
        catch (ArgumentException)
        {
            throw wrong;
        }
    }
}
