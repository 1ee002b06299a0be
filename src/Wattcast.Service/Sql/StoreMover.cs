using System.Data.Common;
using Dapper;
using Npgsql;
using Wattcast.Series;

namespace Wattcast.Service.Sql;

/// <summary>
/// Copies every row of a SQLite store to PostgreSQL, in one transaction. Both are up to date, so their tables match.
/// </summary>
internal static class StoreMover
{
    /// <returns>How many rows each table has.</returns>
    /// <exception cref="WattcastException">The target has data.</exception>
    public static async Task<List<(string Table, long Rows)>> MoveAsync(
        Database from,
        PostgresDatabase to,
        CancellationToken cancellation
    )
    {
        // The others refer to the series, and some of them to its forecasts.
        List<string> tables = await from.QueryAsync<string>(
            "SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT LIKE 'sqlite%' AND name <> "
                + "'SchemaVersions' ORDER BY name <> 'series', name <> 'forecasts', name"
        );
        await using DbConnection source = await from.OpenAsync(cancellation);
        await using DbTransaction moment = await source.BeginTransactionAsync(cancellation);
        return await to.WriteAsync(
            async transaction =>
            {
                var target = (NpgsqlConnection)transaction.Connection!;
                await transaction.ExecuteAsync($"LOCK TABLE {string.Join(", ", tables)}");
                List<(string, long)> counts = [];
                foreach (string table in tables)
                {
                    if (
                        await target.ExecuteScalarAsync<bool>(
                            $"SELECT EXISTS (SELECT 1 FROM {table})",
                            transaction: transaction
                        )
                    )
                    {
                        throw new WattcastException(
                            $"The database in {PostgresDatabase.Variable} has data already, in {table}, "
                                + "so nothing was copied. "
                                + "Give a new database, and start no node on it before the move."
                        );
                    }
                }
                foreach (string table in tables)
                {
                    await using DbDataReader rows = await source.ExecuteReaderAsync(
                        $"SELECT * FROM {table}",
                        transaction: moment
                    );
                    counts.Add((table, await CopyAsync(rows, target, table, cancellation)));
                }
                // Ids go on from where they were, so that none is used again.
                foreach (
                    (string table, long last) in await source.QueryAsync<(string, long)>(
                        "SELECT name, seq FROM sqlite_sequence WHERE seq > 0",
                        transaction: moment
                    )
                )
                {
                    if (tables.Contains(table))
                        await transaction.ExecuteAsync(
                            "SELECT setval(pg_get_serial_sequence(@table, 'id'), @last)",
                            new { table, last }
                        );
                }
                return counts;
            },
            cancellation
        );
    }

    private static async Task<long> CopyAsync(
        DbDataReader rows,
        NpgsqlConnection target,
        string table,
        CancellationToken cancellation
    )
    {
        string columns = string.Join(", ", Enumerable.Range(0, rows.FieldCount).Select(rows.GetName));
        await using NpgsqlBinaryImporter copy = await target.BeginBinaryImportAsync(
            $"COPY {table} ({columns}) FROM STDIN (FORMAT BINARY)",
            cancellation
        );
        // The server checks every foreign key at the end, which takes long for a large store.
        copy.Timeout = TimeSpan.FromDays(1);
        var values = new object[rows.FieldCount];
        while (await rows.ReadAsync(cancellation))
        {
            rows.GetValues(values);
            await copy.WriteRowAsync(cancellation, values);
        }
        return (long)await copy.CompleteAsync(cancellation);
    }
}
