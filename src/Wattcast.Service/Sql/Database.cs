using System.Data.Common;
using Dapper;
using DbUp.Builder;
using DbUp.Engine;

namespace Wattcast.Service.Sql;

/// <summary>
/// Connections and transactions. The stores' SQL is the same on every database; what differs is here.
/// </summary>
internal abstract class Database : IDisposable
{
    static Database() => DefaultTypeMap.MatchNamesWithUnderscores = true;

    /// <summary>Brings the tables up to date.</summary>
    public abstract void Migrate();

    public abstract Task<DbConnection> OpenAsync(CancellationToken cancellation = default);

    /// <summary>All or nothing, and on disk when it returns.</summary>
    public virtual async Task<T> WriteAsync<T>(
        Func<DbTransaction, Task<T>> work,
        CancellationToken cancellation = default
    )
    {
        await using DbConnection connection = await OpenAsync(cancellation);
        await using DbTransaction transaction = await connection.BeginTransactionAsync(cancellation);
        T result = await work(transaction);
        await transaction.CommitAsync(CancellationToken.None);
        return result;
    }

    /// <summary>Adds or replaces readings, or the values of an input. Their times are distinct.</summary>
    /// <returns>How many were new or different, and the earliest time among those.</returns>
    public abstract Task<(int Count, long? Earliest)> UpsertAsync(
        DbTransaction transaction,
        long seriesId,
        string? input,
        IReadOnlyList<TimedValue> values
    );

    public async Task<List<T>> QueryAsync<T>(string sql, object? parameters = null)
    {
        await using DbConnection connection = await OpenAsync();
        return (await connection.QueryAsync<T>(sql, parameters)).AsList();
    }

    /// <exception cref="DbException">It does not answer.</exception>
    public Task PingAsync() => QueryAsync<long>("SELECT id FROM series LIMIT 1");

    /// <returns>How many rows it changed.</returns>
    public Task<int> ExecuteAsync(string sql, object? parameters = null) =>
        WriteAsync(transaction => transaction.ExecuteAsync(sql, parameters));

    public abstract void Dispose();

    /// <summary>Runs the scripts embedded from one folder, each in a transaction.</summary>
    protected static UpgradeEngine Migrations(UpgradeEngineBuilder target, string folder) =>
        target
            .WithScriptsEmbeddedInAssembly(typeof(Database).Assembly, name =>
                name.Contains($".{folder}.", StringComparison.Ordinal)
            )
            .WithTransactionPerScript()
            .WithVariablesDisabled()
            .LogToNowhere()
            .Build();
}

/// <param name="Time">The start of the interval, in Unix seconds.</param>
/// <param name="Value">Finite.</param>
internal readonly record struct TimedValue(long Time, double Value);

internal static class Transactions
{
    public static Task<int> ExecuteAsync(this DbTransaction transaction, string sql, object? parameters = null) =>
        transaction.Connection!.ExecuteAsync(sql, parameters, transaction);
}
