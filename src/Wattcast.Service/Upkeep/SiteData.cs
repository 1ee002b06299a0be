using NodaTime;
using Wattcast.Files;
using Wattcast.Series;
using Wattcast.Service.Sql;

namespace Wattcast.Service.Upkeep;

/// <summary>A series as models see it: its stored readings and inputs, with the holidays and weather that its settings ask for.</summary>
internal sealed class SiteData(ReadingStore readings, OpenMeteo weather)
{
    /// <summary>Null if it has no readings.</summary>
    public async Task<LoadSeries?> LoadAsync(SeriesRow row, Instant? since, CancellationToken cancellation)
    {
        if (await readings.LoadAsync(row, since) is not { } load)
            return null;
        if (row.Settings.Country is { } country)
            load = load.WithHolidays(country);
        return row.Settings.Place is { } place
            ? await Task.Run(() => new FetchedWeather(weather, place).AddTo(load, cancellation), cancellation)
            : load;
    }
}
