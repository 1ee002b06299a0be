using Wattcast.Series;
using Wattcast.Service.Sql;

namespace Wattcast.Service.Upkeep;

/// <summary>Scores issued forecasts against the readings that have arrived or been corrected.</summary>
internal sealed class LiveScorer(ForecastStore forecasts, ReadingStore readings)
{
    private const int PageSize = 200;

    public async Task ScoreAsync(SeriesRow series)
    {
        if (series is not { ChangedFrom: { } from, LastReading: { } last })
            return;
        for (
            long after = 0;
            await forecasts.OverlappingAsync(series.Id, from, last, after, PageSize) is [_, ..] page;
            after = page[^1].Id
        )
        {
            Dictionary<long, double> actuals = await readings
                .StreamAsync(series.Id, page.Min(row => row.Origin), page.Max(row => row.Ends))
                .Where(reading => series.Setup.Excluded?.Touch(series.Setup.GridAt(reading.Time), 0) != true)
                .ToDictionaryAsync(reading => reading.Time, reading => reading.Value);
            await forecasts.ScoreAsync([.. page.Select(row => Score(row.Id, row.ToForecast(series), actuals))]);
        }
    }

    private static ForecastRow Score(long id, Forecast forecast, Dictionary<long, double> actuals)
    {
        (ForecastPoint Point, double Actual)[] pairs =
        [
            .. forecast
                .Select(point =>
                    (point, actuals.GetValueOrDefault(point.Time.ToInstant().ToUnixTimeSeconds(), double.NaN))
                )
                .Where(pair => !double.IsNaN(pair.Item2)),
        ];
        return new ForecastRow
        {
            Id = id,
            Scored = pairs.Length,
            Error = pairs.Sum(pair => Math.Abs(pair.Point.Value - pair.Actual)),
            Size = pairs.Sum(pair => Math.Abs(pair.Actual)),
            Covered = pairs.Count(pair =>
                pair.Point.Quantile(0.1) <= pair.Actual && pair.Actual <= pair.Point.Quantile(0.9)
            ),
        };
    }
}
