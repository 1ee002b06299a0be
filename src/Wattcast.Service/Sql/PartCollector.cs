using System.Data.Common;
using NodaTime;
using Wattcast.Series;

namespace Wattcast.Service.Sql;

/// <summary>An upload's parts, joined to those that were stored.</summary>
/// <param name="Whole">The intervals that they touch and that are now whole.</param>
/// <param name="Waiting">How many are not.</param>
/// <param name="Kept">The parts to store.</param>
/// <param name="Step">A part's length, in seconds.</param>
/// <param name="KeptFrom">In Unix seconds. Stored parts before it are forgotten.</param>
internal sealed record JoinedParts(
    List<TimedValue> Whole,
    int Waiting,
    List<TimedValue> Kept,
    long Step,
    long KeptFrom
);

/// <summary>Keeps a feed's parts until they fill an interval of the series.</summary>
internal static class PartCollector
{
    // Parts of whole intervals are kept this long too, so that one of them can be corrected alone.
    private const long KeptSeconds = 7 * TimeGrid.SecondsPerDay;

    /// <summary>It writes nothing.</summary>
    public static async Task<JoinedParts> JoinAsync(DbTransaction transaction, long id, Parts parts, bool isEnergy)
    {
        TimeGrid grid = parts.Grid;
        long step = (long)parts.Step.TotalSeconds;
        int IndexOf(TimedValue part) => grid.IndexOf(Instant.FromUnixTimeSeconds(part.Time));
        long Start(int index) => grid[index].ToUnixTimeSeconds();
        // Parts of over an hour keep to the clock, so a change of clocks stretches one and adds none.
        long Needed(int index) =>
            step > NodaConstants.SecondsPerHour ? grid.StepSeconds / step : (Start(index + 1) - Start(index)) / step;

        long from = Start(IndexOf(parts.Values[0]));
        long to = Start(IndexOf(parts.Values[^1]) + 1);
        List<TimedValue> earlier = await transaction.ValuesAsync(
            "SELECT time, value FROM parts WHERE series_id = @id AND step = @step AND time >= @from AND time < @to",
            new
            {
                id,
                step,
                from,
                to,
            }
        );
        ILookup<int, TimedValue> stored = earlier.ToLookup(IndexOf);
        List<TimedValue> whole = [];
        List<TimedValue> kept = [];
        int waiting = 0;
        foreach (IGrouping<int, TimedValue> sent in parts.Values.GroupBy(IndexOf))
        {
            TimedValue[] all = [.. sent.UnionBy(stored[sent.Key], part => part.Time).OrderBy(part => part.Time)];
            bool isWhole = all.Length >= Needed(sent.Key);
            if (isWhole)
                whole.Add(new(Start(sent.Key), all.Sum(part => part.Value) / (isEnergy ? 1 : all.Length)));
            else
                waiting++;
            if (!isWhole || Start(sent.Key) >= to - KeptSeconds)
                kept.AddRange(sent);
        }
        long keptFrom = Start(grid.IndexOf(Instant.FromUnixTimeSeconds(from - KeptSeconds)));
        return whole.TrueForAll(reading => double.IsFinite(reading.Value))
            ? new(whole, waiting, kept, step, keptFrom)
            : throw new WattcastException("The upload has a load that is too large to be a reading. Correct it.");
    }

    /// <summary>Stores those of the parts that are kept, and forgets old ones.</summary>
    public static async Task KeepAsync(DbTransaction transaction, long id, JoinedParts parts)
    {
        await transaction.ExecuteAsync(
            "DELETE FROM parts WHERE series_id = @id AND time < @KeptFrom",
            new { id, parts.KeptFrom }
        );
        await transaction.ExecuteAsync(
            """
            INSERT INTO parts (series_id, step, time, value) VALUES (@id, @Step, @Time, @Value)
            ON CONFLICT (series_id, step, time) DO UPDATE SET value = excluded.value
            """,
            parts.Kept.Select(part => new
            {
                id,
                parts.Step,
                part.Time,
                part.Value,
            })
        );
    }
}
