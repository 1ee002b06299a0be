using NodaTime;
using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>
/// Gathers one place's weather for whole years in UTC, as far as it is known or forecast. A refused call costs only
/// its own part.
/// </summary>
internal sealed class PlaceWeather(OpenMeteo service, Location place, int firstYear, int lastYear)
{
    private const int FirstArchiveYear = 1940;
    private const int FirstYearOfRuns = 2024;

    private readonly Instant now = service.Now;
    private readonly List<HourlyWeather> latest = []; // the earlier in the list wins where two have a value
    private readonly List<HourlyWeather> runs = [];
    private readonly List<Notice> notices = [];

    public IReadOnlyList<Notice> Notices => notices;

    /// <param name="station">The place's number among the site's, from 1.</param>
    /// <param name="cancellation">Stops the waiting.</param>
    public async Task<WeatherColumn[]> GetAsync(int station, CancellationToken cancellation)
    {
        bool isRecent = lastYear >= YearOf(WeatherCall.RecentDays);
        // The forecast is asked for first, since it matters most if the calls run out.
        WeatherAnswer? forecast = isRecent ? await Ask(WeatherCall.Forecast, cancellation).ConfigureAwait(false) : null;
        Refusal? archive = await AddArchiveAsync(cancellation).ConfigureAwait(false);
        if (forecast?.Weather is { } ahead)
            latest.Add(ahead);
        if (archive is { IsOutsidePlan: true } && lastYear >= YearOf(WeatherCall.MostPastDays))
        {
            WeatherAnswer past = await Ask(WeatherCall.PastDays, cancellation).ConfigureAwait(false);
            if (past.Weather is { } days)
                latest.Add(days);
            else
                archive = past.Refusal;
        }

        if (latest.Count == 0)
        {
            if ((forecast?.Refusal ?? archive) is { } refusal)
                notices.Add(OpenMeteoNotices.Unavailable(refusal));
            return [];
        }
        if (forecast?.Refusal is { } noForecast)
            notices.Add(OpenMeteoNotices.NoForecast(noForecast, forecast.Weather?.Fetched));
        if (archive is not null)
            notices.Add(OpenMeteoNotices.NoArchive(archive));
        else
            await AddRunsAsync(isRecent, cancellation).ConfigureAwait(false);
        return [.. Columns(latest, station), .. Columns(runs, station)];
    }

    /// <summary>Null if every year was had.</summary>
    private async Task<Refusal?> AddArchiveAsync(CancellationToken cancellation)
    {
        Refusal? first = null;
        foreach (WeatherCall call in Years(WeatherApi.Archive, FirstArchiveYear))
        {
            WeatherAnswer answer = await Ask(call, cancellation).ConfigureAwait(false);
            first ??= answer.Refusal;
            if (answer.Weather is { } year)
                latest.Add(year);
        }
        return first;
    }

    // It stops at a refusal, so that the runs cover the last part of the history and have no hole.
    private async Task AddRunsAsync(bool isRecent, CancellationToken cancellation)
    {
        IEnumerable<WeatherCall> years = Years(WeatherApi.PreviousRuns, FirstYearOfRuns);
        foreach (WeatherCall call in isRecent ? years.Prepend(WeatherCall.RecentRuns) : years)
        {
            WeatherAnswer answer = await Ask(call, cancellation).ConfigureAwait(false);
            if (answer.Refusal is { } refusal)
            {
                notices.Add(OpenMeteoNotices.NoPreviousRuns(refusal, hasSome: runs.Count > 0));
                return;
            }
            runs.Add(answer.Weather!);
        }
    }

    /// <summary>Newest first.</summary>
    private IEnumerable<WeatherCall> Years(WeatherApi api, int earliest)
    {
        int last = Math.Min(lastYear, YearOf(WeatherCall.ArchiveLagDays));
        for (int year = last; year >= Math.Max(firstYear, earliest); year--)
            yield return WeatherCall.Year(api, year, now.InUtc().Date);
    }

    private int YearOf(int daysAgo) => now.InUtc().Date.PlusDays(-daysAgo).Year;

    private Task<WeatherAnswer> Ask(WeatherCall call, CancellationToken cancellation) =>
        service.GetAsync(place, call, cancellation);

    private static IEnumerable<WeatherColumn> Columns(List<HourlyWeather> parts, int station)
    {
        foreach ((int slot, WeatherVariable variable) in (parts.FirstOrDefault()?.Variables ?? []).Index())
        {
            var samples = parts.SelectMany(part => part.Known(slot)).DistinctBy(sample => sample.Time);
            yield return new(Stations.Name(variable.Input, station), null, new Samples(variable.Input, samples))
            {
                DaysAhead = variable.DaysAhead,
            };
        }
    }
}
