using System.Data.Common;
using System.Net.Sockets;
using Dapper;
using DbUp;
using DbUp.Engine;
using Npgsql;
using Wattcast.Series;

namespace Wattcast.Service.Sql;

/// <summary>
/// The server cannot be reached. The driver's own message is left out, since it quotes the connection string.
/// </summary>
internal sealed class DatabaseDownException(string? sqlState)
    : DbException(
        $"PostgreSQL {(sqlState is null ? "does not answer" : $"refused the connection with SQLSTATE {sqlState}")}."
    )
{
    public override string? SqlState => sqlState;
}

/// <summary>
/// The database of a cluster. It migrates before its first connection, so a node can start while the server is down.
/// </summary>
internal sealed class PostgresDatabase : Database
{
    public const string Variable = "WATTCAST_POSTGRES";

    // "wattcast" in ASCII.
    private const long MigrationLock = 0x7761747463617374;

    private readonly string connectionString;
    private readonly NpgsqlDataSource source;
    private readonly Lock gate = new();
    private Task? migration;

    /// <exception cref="OptionException">It is not a connection string.</exception>
    public PostgresDatabase(string settings)
    {
        try
        {
            // Of two values for a key the later one counts, so these are defaults.
            connectionString = new NpgsqlConnectionStringBuilder(
                $"Timeout=5;Maximum Pool Size=20;No Reset On Close=true;GSS Encryption Mode=Disable;{settings}"
            ).ToString();
            source = NpgsqlDataSource.Create(connectionString);
        }
        catch (Exception failure)
            when (failure
                    is ArgumentException
                        or FormatException
                        or KeyNotFoundException
                        or NotSupportedException
                        or OverflowException
            )
        {
            throw new OptionException(
                $"{Variable} is not a connection string. "
                    + "Write it as Host=NAME;Username=NAME;Password=SECRET;Database=NAME."
            );
        }
    }

    /// <summary>For a command, which does not wait for the server.</summary>
    /// <exception cref="WattcastException">It cannot be used.</exception>
    public static PostgresDatabase Reach(string settings)
    {
        var database = new PostgresDatabase(settings);
        try
        {
            database.Migrate();
            return database;
        }
        catch (DbException failure)
        {
            database.Dispose();
            throw new WattcastException($"{failure.Message} Check {Variable} and the server.");
        }
    }

    /// <exception cref="DatabaseDownException">The server cannot be reached.</exception>
    public override void Migrate() => MigratedAsync().GetAwaiter().GetResult();

    public override async Task<DbConnection> OpenAsync(CancellationToken cancellation = default)
    {
        await MigratedAsync().WaitAsync(cancellation);
        return await ConnectAsync(cancellation);
    }

    public override async Task<(int Count, long? Earliest)> UpsertAsync(
        DbTransaction transaction,
        long seriesId,
        string? input,
        IReadOnlyList<TimedValue> values
    )
    {
        (string table, string key, string given) = input is null
            ? ("readings", "series_id", "@seriesId")
            : ("inputs", "series_id, name", "@seriesId, @input");
        // Ten minutes, since one upload may hold millions of rows.
        return await transaction.Connection!.QuerySingleAsync<(int, long?)>(
            $"""
            WITH changed AS (
                INSERT INTO {table} AS old ({key}, time, value)
                SELECT {given}, time, value FROM unnest(@times, @values) AS sent (time, value)
                ON CONFLICT ({key}, time) DO UPDATE SET value = excluded.value
                WHERE old.value <> excluded.value RETURNING time)
            SELECT CAST(COUNT(*) AS INTEGER), MIN(time) FROM changed
            """,
            new
            {
                seriesId,
                input,
                times = values.Select(one => one.Time).ToArray(),
                values = values.Select(one => one.Value).ToArray(),
            },
            transaction,
            commandTimeout: 600
        );
    }

    public override async Task<long> SizeAsync() =>
        (await QueryAsync<long>("SELECT pg_database_size(current_database())"))[0];

    public override void Dispose() => source.Dispose();

    protected override bool MeansFull(DbException failure) => failure.SqlState == PostgresErrorCodes.DiskFull;

    private async Task<NpgsqlConnection> ConnectAsync(CancellationToken cancellation)
    {
        try
        {
            return await source.OpenConnectionAsync(cancellation);
        }
        catch (Exception failure) when (failure is NpgsqlException or SocketException or TimeoutException)
        {
            throw new DatabaseDownException((failure as PostgresException)?.SqlState);
        }
    }

    private Task MigratedAsync()
    {
        lock (gate)
            return migration is { IsFaulted: false } ? migration : migration = Task.Run(UpgradeAsync);
    }

    private async Task UpgradeAsync()
    {
        // Nodes that start together take turns. The lock ends with the transaction, also if the node dies.
        await using NpgsqlConnection connection = await ConnectAsync(default);
        await using NpgsqlTransaction turn = await connection.BeginTransactionAsync();
        await connection.ExecuteAsync(
            "SELECT pg_advisory_xact_lock(@MigrationLock)",
            new { MigrationLock },
            turn,
            commandTimeout: 0
        );
        UpgradeEngine engine = Migrations(DeployChanges.To.PostgresqlDatabase(connectionString), "Postgres");
        if (engine.GetExecutedButNotDiscoveredScripts().Count > 0)
            throw new WattcastException(
                $"The database in {Variable} was written by a newer Wattcast. Update Wattcast on this node."
            );
        if (engine.PerformUpgrade() is { Successful: false } failed)
        {
            throw failed.Error is PostgresException { IsTransient: false } refusal
                ? new WattcastException(
                    $"The database in {Variable} could not be brought up to date: {refusal.MessageText}. "
                        + "Give Wattcast a database of its own."
                )
                : new DatabaseDownException(null);
        }
    }
}
