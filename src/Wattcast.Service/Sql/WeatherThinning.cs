using NodaTime;
using Wattcast.Series;

namespace Wattcast.Service.Sql;

/// <summary>
/// Thins old weather forecasts to what was known at each local midnight and issue time. The latest value for every time
/// stays, and none becomes known sooner than it was.
/// </summary>
internal sealed class WeatherThinning(Database database, SeriesStore series, IClock clock)
{
    // No two midnights are further apart.
    private const long LongestDay = TimeGrid.SecondsPerDay + 2 * NodaConstants.SecondsPerHour;

    /// <summary>Deals with one series' issues between two such moments, if they are older than a span.</summary>
    /// <returns>False if there were none.</returns>
    public async Task<bool> ThinSomeAsync(Duration span)
    {
        var oldest = await database.QueryAsync<(string Series, long Issued)>(
            """
            SELECT s.name, w.issued FROM issued_weather w JOIN series s ON s.id = w.series_id
            WHERE w.is_thinned = 0 AND w.issued < @before ORDER BY w.issued LIMIT 1
            """,
            new { before = (clock.GetCurrentInstant() - span).ToUnixTimeSeconds() - LongestDay }
        );
        if (oldest is not [(string name, long issued)])
            return false;
        if (await series.FindAsync(name) is { } row)
            await ThinAsync(row, NextCheckpoint(row.Setup, issued));
        return true;
    }

    /// <summary>The first local midnight or issue time at which this issue is known.</summary>
    private static long NextCheckpoint(SeriesSetup setup, long issued)
    {
        var before = Instant.FromUnixTimeSeconds(issued - 1);
        var midnight = setup.Zone.AtLeniently(before.InZone(setup.Zone).Date.PlusDays(1).AtMidnight()).ToInstant();
        return Instant.Min(midnight, setup.NextIssue(before) ?? midnight).ToUnixTimeSeconds();
    }

    private Task<bool> ThinAsync(SeriesRow row, long checkpoint) =>
        database.FreeAsync(async transaction =>
        {
            if (!await transaction.LockAsync(row))
                return false;
            List<WeatherIssue> issues = await transaction.QueryAsync<WeatherIssue>(
                $"{WeatherIssue.Select} WHERE series_id = @Id AND issued BETWEEN @from AND @checkpoint ORDER BY issued",
                new
                {
                    row.Id,
                    from = checkpoint - LongestDay,
                    checkpoint,
                }
            );
            issues.RemoveAll(issue => NextCheckpoint(row.Setup, issue.Issued) != checkpoint);
            await transaction.ExecuteAsync(
                "DELETE FROM issued_weather WHERE series_id = @Id AND issued = @Issued AND name = @Name",
                issues.Select(issue => new
                {
                    row.Id,
                    issue.Issued,
                    issue.Name,
                })
            );
            foreach (IGrouping<string, WeatherIssue> variable in issues.GroupBy(issue => issue.Name))
            {
                WeatherIssue folded = variable.Aggregate((earlier, later) => earlier.FoldInto(later));
                await IssuedWeatherStore.SaveAsync(transaction, row.Id, folded, isThinned: true);
            }
            return true;
        });
}
