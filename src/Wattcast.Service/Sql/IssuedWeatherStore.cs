using System.Data.Common;
using NodaTime;
using Wattcast.Files;
using Wattcast.Series;

namespace Wattcast.Service.Sql;

/// <summary>The weather forecasts that a series was sent, so that each origin sees those that existed then.</summary>
internal sealed class IssuedWeatherStore(Database database)
{
    private const string Source = "the issued weather";

    // From an issue. A lead is stored in 32 bits, and thinning may add a day to it.
    private const long FurthestSeconds = 2_000_000_000;

    /// <summary>A value replaces the one that its issue had for its time.</summary>
    /// <returns>How many values were new or different.</returns>
    /// <exception cref="WattcastException">A forecast was issued in the future, or is decades from its issue.</exception>
    public static async Task<int> AddAsync(
        DbTransaction transaction,
        SeriesRow row,
        IReadOnlyList<WeatherColumn> columns,
        Instant now
    )
    {
        int changed = 0;
        foreach (WeatherColumn column in columns)
        {
            long issued = column.Issued ?? throw Refusal("does not say when each row was issued. Fill that in");
            if (issued > ReadingChange.LatestStart(now))
                throw Refusal($"was issued at {Wording.Time(issued, row.Setup.Zone)}, in the future. Check the zone");
            List<WeatherIssue> stored = await transaction.QueryAsync<WeatherIssue>(
                $"{WeatherIssue.Select} WHERE series_id = @Id AND issued = @issued AND name = @Name",
                new
                {
                    row.Id,
                    issued,
                    column.Name,
                }
            );
            SortedDictionary<long, float> values = new(stored.SelectMany(issue => issue.Values).ToDictionary());
            int before = changed;
            foreach ((long time, double value) in column.Samples.All)
            {
                if (Math.Abs(time - issued) > FurthestSeconds)
                    throw Refusal(
                        $"is for {Wording.Time(time, row.Setup.Zone)}, decades from its issue. Check the year"
                    );
                if (!values.TryGetValue(time, out float old) || old != (float)value)
                    changed++;
                values[time] = (float)value;
            }
            if (changed == before)
                continue;
            var merged = WeatherIssue.Of(issued, column.Name, values.Select(one => (one.Key, one.Value)));
            await SaveAsync(transaction, row.Id, merged, isThinned: false);
        }
        return changed;
    }

    public static Task SaveAsync(DbTransaction transaction, long id, WeatherIssue issue, bool isThinned) =>
        transaction.ExecuteAsync(
            """
            INSERT INTO issued_weather (series_id, issued, name, reaches, content, is_thinned)
            VALUES (@id, @Issued, @Name, @Reaches, @Content, @thinned)
            ON CONFLICT (series_id, issued, name) DO UPDATE SET reaches = excluded.reaches, content = excluded.content
            """,
            new
            {
                id,
                issue.Issued,
                issue.Name,
                issue.Reaches,
                issue.Content,
                thinned = isThinned ? 1 : 0,
            }
        );

    /// <summary>The readings with the forecasts that reach them.</summary>
    public async Task<LoadSeries> AddToAsync(SeriesRow row, LoadSeries load)
    {
        List<WeatherIssue> issues = await database.QueryAsync<WeatherIssue>(
            $"{WeatherIssue.Select} WHERE series_id = @Id AND reaches >= @from",
            new { row.Id, from = load.Grid[0].ToUnixTimeSeconds() }
        );
        WeatherColumn[] columns =
        [
            .. from issue in issues
            orderby issue.Issued
            let values = issue.Values.Select(one => (one.Time, ForecastContent.Widened(one.Value)))
            select new WeatherColumn(issue.Name, issue.Issued, new Samples(issue.Name, values)),
        ];
        return columns is [] ? load : new WeatherTable(Source, columns, []).AddTo(load);
    }

    private static WattcastException Refusal(string cause) => new($"A weather forecast in the upload {cause}.");
}
