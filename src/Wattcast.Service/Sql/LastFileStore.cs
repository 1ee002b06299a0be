using System.Data.Common;
using System.Text.Json;
using NodaTime;

namespace Wattcast.Service.Sql;

/// <summary>The last file that a person added to a series.</summary>
internal sealed class LastFile
{
    public string ChoicesJson { get; init; } = "";

    /// <summary>How it was read.</summary>
    public UploadOptions Choices => JsonSerializer.Deserialize<UploadOptions>(ChoicesJson, SeriesSettings.Json)!;

    /// <summary>Names the upload while it can be undone, so that an old page cannot undo a newer one.</summary>
    public string? Token { get; init; }

    /// <summary>In Unix seconds.</summary>
    public long? AddedAt { get; init; }
}

internal sealed class LastFileStore(Database database, IClock clock)
{
    // No input has this name.
    private const string Load = "";

    public async Task<LastFile?> FindAsync(long id) =>
        (
            await database.QueryAsync<LastFile>(
                "SELECT choices AS choices_json, token, added_at FROM last_files WHERE series_id = @id",
                new { id }
            )
        ).FirstOrDefault();

    public Task RememberAsync(long id, UploadOptions choices) =>
        database.ExecuteAsync(
            """
            INSERT INTO last_files (series_id, choices) SELECT id, @text FROM series WHERE id = @id
            ON CONFLICT (series_id) DO UPDATE SET choices = excluded.choices
            """,
            new { id, text = JsonSerializer.Serialize(choices, SeriesSettings.Json) }
        );

    /// <summary>Keeps what an upload is about to change. One that changes nothing leaves the last one to undo.</summary>
    public static async Task KeepAsync(
        DbTransaction transaction,
        long id,
        List<Overwrite> readings,
        Upload upload,
        Instant now
    )
    {
        Dictionary<string, List<Overwrite>> changes = await Overwrite.OfInputsAsync(transaction, id, upload);
        changes[Load] = readings;
        if (changes.Values.All(list => list is []))
            return;
        await transaction.ExecuteAsync(
            """
            INSERT INTO last_files (series_id, choices, token, added_at, changes) VALUES (@id, '{}', @token, @now, @packed)
            ON CONFLICT (series_id) DO UPDATE
            SET token = excluded.token, added_at = excluded.added_at, changes = excluded.changes
            """,
            new
            {
                id,
                token = Guid.NewGuid().ToString("N"),
                now = now.ToUnixTimeSeconds(),
                packed = Pack(changes),
            }
        );
    }

    /// <summary>Puts back what the upload replaced, and deletes what it added. A value that has changed since stays.</summary>
    /// <returns>How many values that was.</returns>
    /// <exception cref="ConflictException">It is not the last file, or has been undone.</exception>
    public Task<int> UndoAsync(SeriesRow row, string token) =>
        database.FreeAsync(async transaction =>
        {
            const string Find = "SELECT changes FROM last_files WHERE series_id = @Id AND token = @token";
            if (
                !await transaction.LockAsync(row)
                || await transaction.QueryAsync<byte[]>(Find, new { row.Id, token }) is not [var packed]
            )
                throw new ConflictException(
                    "That upload has been undone already, or another has followed it. Nothing was changed."
                );
            int undone = 0;
            ReadingChange change = new(ChangedFrom: null);
            foreach ((string name, List<Overwrite> changes) in Unpack(packed))
            {
                undone += await RevertAsync(transaction, row.Id, name == Load ? null : name, changes);
                if (name != Load)
                    continue;
                change = ReadingChange.Removal(changes.Min(one => one.Time));
                await transaction.ExecuteAsync(
                    "DELETE FROM parts WHERE series_id = @Id AND time >= @ChangedFrom AND time < @end",
                    new
                    {
                        row.Id,
                        change.ChangedFrom,
                        end = row.Setup.GridAt(changes.Max(one => one.Time))[1].ToUnixTimeSeconds(),
                    }
                );
            }
            await change.MarkAsync(transaction, row.Id, clock.GetCurrentInstant());
            await transaction.ExecuteAsync(
                "UPDATE last_files SET token = NULL, added_at = NULL, changes = NULL WHERE series_id = @Id",
                new { row.Id }
            );
            return undone;
        });

    private async Task<int> RevertAsync(DbTransaction transaction, long id, string? input, List<Overwrite> changes)
    {
        Dictionary<long, Overwrite> byTime = changes.ToDictionary(one => one.Time);
        List<TimedValue> restored = [];
        // Runs of added values with nothing else between them, each of which is one statement.
        List<(long From, long To)> added = [];
        bool isInRun = false;
        int undone = 0;
        foreach (
            TimedValue stored in await Overwrite.StoredAsync(
                transaction,
                id,
                input,
                byTime.Keys.Min(),
                byTime.Keys.Max()
            )
        )
        {
            bool stands = byTime.TryGetValue(stored.Time, out Overwrite made) && made.New == stored.Value;
            if (stands && !made.IsNew)
                restored.Add(new(made.Time, made.Old));
            else if (stands && isInRun)
                added[^1] = (added[^1].From, made.Time);
            else if (stands)
                added.Add((made.Time, made.Time));
            isInRun = stands && made.IsNew;
            undone += stands ? 1 : 0;
        }
        await transaction.ExecuteAsync(
            $"DELETE FROM {Overwrite.Span(input)}",
            added.Select(run => new
            {
                id,
                input,
                from = run.From,
                to = run.To,
            })
        );
        await database.UpsertAsync(transaction, id, input, restored);
        return undone;
    }

    // In gzip: for each name that has any, the name, their count, and each one's three numbers.
    private static byte[] Pack(Dictionary<string, List<Overwrite>> changes) =>
        Gzip.Pack(writer =>
        {
            foreach ((string name, List<Overwrite> list) in changes.Where(each => each.Value is not []))
            {
                writer.Write(name);
                writer.Write(list.Count);
                foreach (Overwrite one in list)
                {
                    writer.Write(one.Time);
                    writer.Write(one.Old);
                    writer.Write(one.New);
                }
            }
        });

    private static IEnumerable<(string Name, List<Overwrite> Changes)> Unpack(byte[] packed)
    {
        using MemoryStream plain = Gzip.Unpack(packed);
        using var reader = new BinaryReader(plain);
        while (plain.Position < plain.Length)
        {
            string name = reader.ReadString();
            List<Overwrite> changes = [];
            for (int left = reader.ReadInt32(); left > 0; left--)
                changes.Add(new(reader.ReadInt64(), reader.ReadDouble(), reader.ReadDouble()));
            yield return (name, changes);
        }
    }
}
