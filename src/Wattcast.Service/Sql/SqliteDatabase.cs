using System.Data.Common;
using Dapper;
using DbUp;
using DbUp.Engine;
using Microsoft.Data.Sqlite;
using Wattcast.Series;

namespace Wattcast.Service.Sql;

internal sealed class SqliteDatabase(string path) : Database
{
    public const string FileName = "wattcast.db";

    private readonly string connectionString = new SqliteConnectionStringBuilder
    {
        DataSource = path,
        ForeignKeys = true,
        DefaultTimeout = 30,
    }.ToString();

    // SQLite has one writer. Waiting here is fair and holds no thread; waiting in SQLite is neither.
    private readonly SemaphoreSlim writer = new(1);

    private readonly DiskReserve reserve = new(Path.GetDirectoryName(Path.GetFullPath(path))!);

    public override long? FreeBytes => reserve.FreeBytes;

    public override void Migrate()
    {
        using (var connection = new SqliteConnection(connectionString))
            connection.Execute("PRAGMA journal_mode = WAL");
        UpgradeEngine engine = Migrations(DeployChanges.To.SqliteDatabase(connectionString), "Sqlite");
        if (engine.GetExecutedButNotDiscoveredScripts().Count > 0)
            throw new WattcastException(
                $"{path} was written by a newer Wattcast. Update Wattcast, or restore a backup."
            );
        if (engine.PerformUpgrade() is { Successful: false } failed)
            throw new WattcastException(
                $"{path} could not be brought up to date, and is as it was: {failed.Error.Message}",
                failed.Error
            );
        reserve.Fill();
    }

    public override Task<DbConnection> OpenAsync(CancellationToken cancellation = default)
    {
        var connection = new SqliteConnection(connectionString);
        connection.Open();
        return Task.FromResult<DbConnection>(connection);
    }

    public override async Task<T> WriteAsync<T>(
        Func<DbTransaction, Task<T>> work,
        CancellationToken cancellation = default
    )
    {
        await writer.WaitAsync(cancellation);
        try
        {
            return await base.WriteAsync(work, cancellation);
        }
        finally
        {
            writer.Release();
        }
    }

    public override async Task<T> FreeAsync<T>(Func<DbTransaction, Task<T>> work)
    {
        await writer.WaitAsync();
        try
        {
            return await base.WriteAsync(work);
        }
        catch (DiskFullException)
        {
            // No other write runs meanwhile, so none takes the room.
            reserve.Release();
            await RestartLogAsync();
            T result = await base.WriteAsync(work);
            await RestartLogAsync();
            return result;
        }
        finally
        {
            reserve.Fill();
            writer.Release();
        }
    }

    public override async Task<long> SizeAsync() =>
        (await QueryAsync<long>("SELECT page_count * page_size FROM pragma_page_count, pragma_page_size"))[0];

    public override Task<(int Count, long? Earliest)> UpsertAsync(
        DbTransaction transaction,
        long seriesId,
        string? input,
        IReadOnlyList<TimedValue> values
    )
    {
        using SqliteCommand command = ((SqliteConnection)transaction.Connection!).CreateCommand();
        command.CommandText =
            (
                input is null
                    ? "INSERT INTO readings (series_id, time, value) VALUES (@id, @time, @value)"
                    : "INSERT INTO inputs (series_id, name, time, value) VALUES (@id, @name, @time, @value)"
            ) + " ON CONFLICT DO UPDATE SET value = excluded.value WHERE value <> excluded.value";
        command.Parameters.AddWithValue("@id", seriesId);
        if (input is not null)
            command.Parameters.AddWithValue("@name", input);
        SqliteParameter time = command.Parameters.Add("@time", SqliteType.Integer),
            value = command.Parameters.Add("@value", SqliteType.Real);
        (int Count, long? Earliest) changed = (0, null);
        foreach (TimedValue one in values)
        {
            (time.Value, value.Value) = (one.Time, one.Value);
            if (command.ExecuteNonQuery() > 0)
                changed = (changed.Count + 1, Math.Min(changed.Earliest ?? one.Time, one.Time));
        }
        return Task.FromResult(changed);
    }

    /// <summary>
    /// Copies a database as of one moment, while others write to it. The copy appears whole or not at all.
    /// </summary>
    /// <exception cref="WattcastException">
    /// It is damaged or not the service's, or the copy cannot be written.
    /// </exception>
    public static void Copy(string from, string to)
    {
        string partial = Path.GetFullPath($"{to}.{Guid.NewGuid():N}.partial");
        try
        {
            using (
                var source = new SqliteConnection(
                    new SqliteConnectionStringBuilder
                    {
                        DataSource = Path.GetFullPath(from),
                        Mode = SqliteOpenMode.ReadOnly,
                        Pooling = false,
                    }.ToString()
                )
            )
            {
                source.ExecuteScalar("SELECT COUNT(*) FROM api_keys");
                // SQLite fills an empty file, which keeps these rights.
                File.Create(partial).Dispose();
                if (!OperatingSystem.IsWindows())
                    File.SetUnixFileMode(partial, UnixFileMode.UserRead | UnixFileMode.UserWrite);
                source.Execute("VACUUM INTO @partial", new { partial });
            }
            using (FileStream written = File.OpenWrite(partial))
                written.Flush(flushToDisk: true);
            File.Move(partial, to);
        }
        catch (Exception failure) when (failure is SqliteException or IOException or UnauthorizedAccessException)
        {
            if (File.Exists(partial))
                File.Delete(partial);
            throw new WattcastException(
                $"{from} could not be copied to {to}: {failure.Message.Replace(partial, to)} "
                    + "Check that it is the service's database, and that the copy's folder is there and has room.",
                failure
            );
        }
    }

    public override void Dispose()
    {
        using var connection = new SqliteConnection(connectionString);
        SqliteConnection.ClearPool(connection);
        writer.Dispose();
    }

    protected override async Task<long> SpareBytesAsync() =>
        (await QueryAsync<long>("SELECT freelist_count * page_size FROM pragma_freelist_count, pragma_page_size"))[0];

    // Some file systems, and any limit on a file's size, give a failed write in place of "full".
    protected override bool MeansFull(DbException failure) =>
        failure is SqliteException { SqliteErrorCode: SQLitePCL.raw.SQLITE_FULL or SQLitePCL.raw.SQLITE_IOERR };

    /// <summary>Moves the write-ahead log into the database, so that the next write uses its room again.</summary>
    private async Task RestartLogAsync()
    {
        try
        {
            await QueryAsync<long>("PRAGMA wal_checkpoint(RESTART)");
        }
        catch (DbException failure) when (MeansFull(failure))
        {
            // The log then grows instead, if it can.
        }
    }
}
