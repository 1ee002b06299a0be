using NodaTime;
using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>
/// One place's weather for the series of one run. Each span of years is fetched once, and after a failure nothing more
/// is asked.
/// </summary>
internal sealed class FetchedWeather(OpenMeteo service, Location place)
{
    private readonly Dictionary<(int First, int Last), WeatherTable> tables = [];
    private Notice? failure;

    /// <summary>The series with the weather, or with a warning that there is none.</summary>
    public LoadSeries AddTo(LoadSeries load, CancellationToken cancellation)
    {
        (int First, int Last) years = (
            load.Grid[0].InUtc().Year,
            (load.Grid[load.Count] + Duration.FromDays(OpenMeteo.ForecastDays)).InUtc().Year
        );
        WeatherTable? table;
        lock (tables)
        {
            try
            {
                if (!tables.TryGetValue(years, out table) && failure is null)
                    tables[years] = table = service
                        .GetAsync(place, years.First, years.Last, cancellation)
                        .GetAwaiter()
                        .GetResult();
            }
            catch (WeatherUnavailableException error)
            {
                (table, failure) = (
                    null,
                    new(
                        NoticeKind.Input,
                        "weather_unavailable",
                        $"Going on without weather from Open-Meteo: {error.Message}.",
                        [("cause", error.Message)],
                        isWarning: true
                    )
                );
            }
        }
        return table?.AddTo(load) ?? load with { Notices = [.. load.Notices, failure!] };
    }
}
