using System.Data.Common;
using System.Runtime.CompilerServices;
using Dapper;
using NodaTime;
using Wattcast.Series;

namespace Wattcast.Service.Sql;

internal sealed class ReadingStore(Database database, IClock clock)
{
    private const int MostIntervals = 400_000,
        MostDays = 4 * 366;

    /// <summary>All or nothing. A value replaces the one at its time; the same value again changes nothing.</summary>
    public Task<StoredUpload> AddAsync(SeriesRow row, Upload upload, CancellationToken cancellation) =>
        database.WriteAsync(
            async transaction =>
            {
                // The values were fitted to these settings, so they must still stand. The update also locks the row.
                long id = row.Id;
                string settings =
                    row.Settings.Unit is null && upload.Unit != LoadUnit.None
                        ? (row.Settings with { Unit = upload.Unit.Symbol }).ToJson()
                        : row.SettingsJson;
                if (
                    await transaction.ExecuteAsync(
                        "UPDATE series SET settings = @settings WHERE id = @id AND settings IN "
                            + "(@SettingsJson, @settings)",
                        new
                        {
                            id,
                            settings,
                            row.SettingsJson,
                        }
                    ) == 0
                )
                {
                    throw new ConflictException(
                        $"\"{row.Name}\" was changed or deleted during the upload. Nothing was stored; send it again."
                    );
                }
                IReadOnlyList<TimedValue> whole = upload.Readings;
                int waiting = 0;
                if (upload.Parts is { } parts)
                {
                    JoinedParts joined = await PartCollector.JoinAsync(transaction, id, parts, upload.Unit.IsEnergy);
                    await PartCollector.KeepAsync(transaction, id, joined);
                    (whole, waiting) = (joined.Whole, joined.Waiting);
                }
                List<Overwrite> changes = await Overwrite.FindAsync(transaction, id, null, whole);
                if (upload.CanBeUndone)
                    await LastFileStore.KeepAsync(transaction, id, changes, upload, clock.GetCurrentInstant());
                (int changed, long? earliest) = await database.UpsertAsync(transaction, id, null, whole);
                foreach ((string name, IReadOnlyList<TimedValue> values) in upload.Inputs)
                    changed += (await database.UpsertAsync(transaction, id, name, values)).Count;
                changed += await IssuedWeatherStore.AddAsync(
                    transaction,
                    row,
                    upload.Issued,
                    clock.GetCurrentInstant()
                );
                if (changed > 0)
                {
                    var change = new ReadingChange(
                        earliest,
                        changes.Where(one => !one.IsNew).Min(one => (long?)one.Time)
                    )
                    {
                        LongestWait = FeedPace.WaitAfter(row, whole, clock.GetCurrentInstant()),
                    };
                    await change.MarkAsync(transaction, id, clock.GetCurrentInstant());
                }
                return new StoredUpload(whole.Count, changed, waiting);
            },
            cancellation
        );

    /// <returns>
    /// How many readings there were from <paramref name="from"/> up to but not including <paramref name="to"/>.
    /// </returns>
    public Task<int> DeleteAsync(long id, long from, long to) =>
        database.FreeAsync(async transaction =>
        {
            const string InSpan = "series_id = @id AND time >= @from AND time < @to";
            var span = new
            {
                id,
                from,
                to,
            };
            // The series is locked first, as an upload does, or the two could wait for each other.
            await transaction.ExecuteAsync("UPDATE series SET version = version WHERE id = @id", new { id });
            await transaction.ExecuteAsync($"DELETE FROM parts WHERE {InSpan}", span);
            if (
                await transaction.QueryAsync<long?>($"SELECT MIN(time) FROM readings WHERE {InSpan}", span)
                is not [{ } first]
            )
                return 0;
            int deleted = await transaction.ExecuteAsync($"DELETE FROM readings WHERE {InSpan}", span);
            await ReadingChange.Removal(first).MarkAsync(transaction, id, clock.GetCurrentInstant());
            return deleted;
        });

    /// <summary>Stops counting the readings that the first release took from the future. They stay stored.</summary>
    public Task SetFutureAsideAsync(long id) =>
        database.WriteAsync(async transaction =>
        {
            Instant now = clock.GetCurrentInstant();
            await ReadingChange.Removal(ReadingChange.LatestStart(now)).MarkAsync(transaction, id, now);
            return true;
        });

    /// <summary>In order of time, from <paramref name="from"/> up to but not including <paramref name="to"/>.</summary>
    public async IAsyncEnumerable<TimedValue> StreamAsync(
        long id,
        long from,
        long to,
        [EnumeratorCancellation] CancellationToken cancellation = default
    )
    {
        await using DbConnection connection = await database.OpenAsync(cancellation);
        await using DbDataReader rows = await connection.ExecuteReaderAsync(
            "SELECT time, value FROM readings WHERE series_id = @id AND time >= @from AND time < @to ORDER BY time",
            new
            {
                id,
                from,
                to,
            }
        );
        while (await rows.ReadAsync(cancellation))
            yield return new(rows.GetInt64(0), rows.GetDouble(1));
    }

    /// <summary>
    /// The readings since a time and the stored inputs; never more than four years or 400,000 intervals. Null if there
    /// are none.
    /// </summary>
    public async Task<LoadSeries?> LoadAsync(SeriesRow row, Instant? since = null) =>
        row.LastReading is { } last
            ? await WithInputsAsync(row, await StreamAsync(row.Id, FirstRead(row, since), last + 1).ToArrayAsync())
            : null;

    /// <summary>Where <see cref="LoadAsync"/> starts, for a series that has readings.</summary>
    public static long FirstRead(SeriesRow row, Instant? since)
    {
        long last = row.LastReading!.Value;
        long earliest = last - Reach(row);
        return Math.Clamp(since?.ToUnixTimeSeconds() ?? earliest, earliest, last);
    }

    /// <summary>These readings, in order of time, with the stored inputs. Null if there are none.</summary>
    public async Task<LoadSeries?> WithInputsAsync(SeriesRow row, TimedValue[] readings)
    {
        if (readings is not [var first, ..])
            return null;
        TimeGrid grid = row.Setup.GridAt(first.Time);
        double[] OnGrid(IReadOnlyList<TimedValue> values)
        {
            var placed = new double[grid.IndexOf(Instant.FromUnixTimeSeconds(values[^1].Time)) + 1];
            Array.Fill(placed, double.NaN);
            foreach (TimedValue one in values)
                placed[grid.IndexOf(Instant.FromUnixTimeSeconds(one.Time))] = one.Value;
            return placed;
        }

        var inputs = await database.QueryAsync<(string Name, long Time, double Value)>(
            "SELECT name, time, value FROM inputs WHERE series_id = @Id AND time >= @Time AND time < @to ORDER "
                + "BY name, time",
            new
            {
                row.Id,
                first.Time,
                to = row.LastReading + (long)Horizon.MaxSteps * grid.StepSeconds,
            }
        );
        return new LoadSeries(
            grid,
            OnGrid(readings),
            [
                .. inputs
                    .GroupBy(input => input.Name, input => new TimedValue(input.Time, input.Value))
                    .Select(input => new KnownInput(input.Key, OnGrid([.. input]))),
            ]
        )
        {
            Name = row.Name,
            Unit = row.Setup.Unit,
        };
    }

    /// <summary>How many intervals <see cref="LoadAsync"/> would give with no time to start from.</summary>
    public async Task<long> CountIntervalsAsync(SeriesRow row) =>
        row.LastReading is { } last
        && await database.QueryAsync<long?>(
            "SELECT MIN(time) FROM readings WHERE series_id = @Id AND time >= @from",
            new { row.Id, from = last - Reach(row) }
        )
            is [{ } first]
            ? (last - first) / (long)row.Setup.Step.TotalSeconds + 1
            : 0;

    /// <summary>Of these readings, those that would be new or different.</summary>
    public async Task<List<Overwrite>> CompareAsync(long id, IReadOnlyList<TimedValue> sent) =>
        sent is [var first, ..]
            ? Overwrite.Between(await StreamAsync(id, first.Time, sent[^1].Time + 1).ToListAsync(), sent)
            : [];

    public Task<UploadEffect> PreviewAsync(long id, Upload upload, CancellationToken cancellation) =>
        database.WriteAsync(transaction => UploadEffect.FindAsync(transaction, id, upload), cancellation);

    /// <summary>In seconds.</summary>
    private static long Reach(SeriesRow row) =>
        Math.Min(MostIntervals * (long)row.Setup.Step.TotalSeconds, (long)MostDays * TimeGrid.SecondsPerDay);
}
