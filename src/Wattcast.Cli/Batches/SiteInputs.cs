using System.Collections.Concurrent;
using NodaTime;
using Wattcast.Files;
using Wattcast.Series;

namespace Wattcast.Cli.Batches;

/// <summary>Where a site's holidays and weather come from, beside its load files.</summary>
internal sealed record Site(
    HolidayCalendar? Holidays,
    bool GuessesCountry,
    string? ClosedPath,
    string? WeatherPath,
    Location? Place
)
{
    public IEnumerable<string> Paths => new[] { ClosedPath, WeatherPath }.OfType<string>();
}

/// <summary>Gives each series of a table its site's holidays and weather. Threads may share it.</summary>
internal sealed class SiteInputs
{
    private static readonly Lazy<HttpClient> Client = new(OpenMeteo.NewClient);

    private readonly HolidayCalendar? holidays;
    private readonly WeatherTable? weather;
    private readonly FetchedWeather? fetched;
    private readonly ConcurrentDictionary<Notice, bool> isTold = new();

    public SiteInputs(Site site, LoadTable table, CancellationToken cancellation)
    {
        holidays =
            site.GuessesCountry && table.IsZoneStated && Countries.Of(table.Zone) is { } country
                ? HolidayCalendar.Empty.WithCountry(country, CountryRole.Guessed)
                : site.Holidays;
        if (site.ClosedPath is not null)
            holidays = (holidays ?? HolidayCalendar.Empty).WithClosed(
                ClosedDaysFile.Read(site.ClosedPath, table.DayFirst)
            );
        if (site.WeatherPath is not null)
            weather = WeatherFile.Read(site.WeatherPath, table.Zone, table.DayFirst, cancellation);
        if (site.Place is { } place)
            fetched = new(
                new OpenMeteo(
                    Client.Value,
                    OpenMeteoSettings.From(Environment.GetEnvironmentVariable),
                    SystemClock.Instance
                ),
                place
            );
    }

    public LoadSeries AddTo(LoadSeries read, CancellationToken cancellation)
    {
        LoadSeries load = holidays?.AddTo(read) ?? read;
        load = weather?.AddTo(load) ?? fetched?.AddTo(load, cancellation) ?? load;
        foreach (Notice notice in load.Notices.Skip(read.Notices.Count))
            isTold.TryAdd(notice, false);
        return load;
    }

    /// <summary>False when a notice of its own comes again, as it does with every series.</summary>
    public bool IsNews(Notice notice) => !isTold.ContainsKey(notice) || isTold.TryUpdate(notice, true, false);
}
