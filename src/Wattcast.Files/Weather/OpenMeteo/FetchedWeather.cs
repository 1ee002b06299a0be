using NodaTime;
using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>The weather at a site's places, for the series of one run. Each span of years is gathered once.</summary>
internal sealed class FetchedWeather(OpenMeteo service, IReadOnlyList<Location> places)
{
    private readonly Dictionary<(int First, int Last), WeatherSource> sources = [];

    /// <summary>The series with the weather that could be had, and notices of what could not.</summary>
    public LoadSeries AddTo(LoadSeries load, CancellationToken cancellation)
    {
        (int First, int Last) years = (
            load.Grid[0].InUtc().Year,
            (load.Grid[load.Count] + Duration.FromDays(WeatherCall.ForecastDays)).InUtc().Year
        );
        WeatherSource? source;
        lock (sources)
        {
            if (!sources.TryGetValue(years, out source))
                sources[years] = source = GatherAsync(years.First, years.Last, cancellation).GetAwaiter().GetResult();
        }
        return source(load, cancellation);
    }

    private async Task<WeatherSource> GatherAsync(int firstYear, int lastYear, CancellationToken cancellation)
    {
        List<WeatherColumn> columns = [];
        List<(Location Place, Notice Notice)> faults = [];
        foreach ((int index, Location place) in places.Index())
        {
            var weather = new PlaceWeather(service, place, firstYear, lastYear);
            columns.AddRange(await weather.GetAsync(index + 1, cancellation).ConfigureAwait(false));
            faults.AddRange(weather.Notices.Select(notice => (place, notice)));
        }
        List<Notice> notices = [.. faults.GroupBy(fault => fault.Notice, fault => fault.Place).Select(Placed)];
        if (service.UnwritableFolder is { } folder)
            notices.Add(OpenMeteoNotices.NotCached(folder));

        List<Notice> ifUsed = [OpenMeteoNotices.Credit];
        if (places.Count > 1)
            ifUsed.Add(Stations.Numbered([.. places.Select(place => place.ToString())]));
        var table = new WeatherTable("Open-Meteo", columns, ifUsed) { IsObserved = true };
        return (load, _) =>
        {
            load = load with { Notices = [.. load.Notices, .. notices] };
            return columns.Count == 0 && faults.Count > 0 ? load : table.AddTo(load);
        };
    }

    // What befell only some of the places names them.
    private Notice Placed(IGrouping<Notice, Location> fault) =>
        fault.Count() == places.Count
            ? fault.Key
            : fault.Key with
            {
                Message = $"{fault.Key.Message} That is for {string.Join(" and ", fault)}.",
            };
}
