using System.Data.Common;

namespace Wattcast.Service.Sql;

/// <summary>What an upload does to one stored value.</summary>
/// <param name="Time">In Unix seconds.</param>
/// <param name="Old">NaN if there was none.</param>
/// <param name="New">Finite.</param>
internal readonly record struct Overwrite(long Time, double Old, double New)
{
    public bool IsNew => double.IsNaN(Old);

    /// <summary>Of the sent values, those that are new or different.</summary>
    public static List<Overwrite> Between(IEnumerable<TimedValue> stored, IReadOnlyList<TimedValue> sent)
    {
        Dictionary<long, double> old = stored.ToDictionary(one => one.Time, one => one.Value);
        return
        [
            .. sent.Select(one => new Overwrite(one.Time, old.GetValueOrDefault(one.Time, double.NaN), one.Value))
                .Where(one => one.Old != one.New),
        ];
    }

    /// <summary>The same against a series' stored readings, or the values of one of its inputs.</summary>
    public static async Task<List<Overwrite>> FindAsync(
        DbTransaction transaction,
        long id,
        string? input,
        IReadOnlyList<TimedValue> sent
    ) =>
        sent.Count == 0
            ? []
            : Between(
                await StoredAsync(transaction, id, input, sent.Min(one => one.Time), sent.Max(one => one.Time)),
                sent
            );

    /// <summary>The same for each of an upload's inputs.</summary>
    public static async Task<Dictionary<string, List<Overwrite>>> OfInputsAsync(
        DbTransaction transaction,
        long id,
        Upload upload
    )
    {
        Dictionary<string, List<Overwrite>> changes = [];
        foreach ((string name, IReadOnlyList<TimedValue> values) in upload.Inputs)
            changes[name] = await FindAsync(transaction, id, name, values);
        return changes;
    }

    /// <summary>In order of time, with both ends.</summary>
    public static Task<List<TimedValue>> StoredAsync(
        DbTransaction transaction,
        long id,
        string? input,
        long from,
        long to
    ) =>
        transaction.ValuesAsync(
            $"SELECT time, value FROM {Span(input)} ORDER BY time",
            new
            {
                id,
                input,
                from,
                to,
            }
        );

    /// <summary>The table and the condition for the values of @id and @input, from @from to @to.</summary>
    public static string Span(string? input) =>
        $"{(input is null ? "readings WHERE" : "inputs WHERE name = @input AND")} series_id = @id AND time BETWEEN @from AND @to";
}
