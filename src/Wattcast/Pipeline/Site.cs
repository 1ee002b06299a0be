using System.Collections.Concurrent;
using NodaTime;
using Wattcast.Series;

namespace Wattcast;

/// <summary>Gives a series its weather as inputs, or a notice that says why there is none.</summary>
internal delegate LoadSeries WeatherSource(LoadSeries load, CancellationToken cancellation);

/// <summary>What is true of a place, beside its readings and their zone. Threads may share it.</summary>
public sealed class Site
{
    private const string NoCountry = "none";

    // A calendar remembers the days that it has marked, so the series of a fleet share one.
    private readonly ConcurrentDictionary<(string Zone, bool IsGuessed), HolidayCalendar?> calendars = new();

    /// <summary>
    /// Whose public holidays it keeps, such as "GB" or "DE-BY", or "none". By default the country of the series' zone,
    /// unless that zone was only fitted to a file's offsets.
    /// </summary>
    /// <exception cref="OptionException">The country is not known. The message lists those that are.</exception>
    public string? Country
    {
        get;
        init => field = CheckCountry(value);
    }

    /// <summary>Its own closed days, past and coming.</summary>
    public IReadOnlyCollection<LocalDate>? ClosedDays
    {
        get;
        init => field = value?.ToArray();
    }

    /// <summary>The calendar of a saved model. The country and the closed days amend it.</summary>
    internal HolidayCalendar? SavedCalendar { get; init; }

    /// <summary>Whether the zone may tell the country, where none is named.</summary>
    internal bool GuessesCountry { get; init; } = true;

    internal WeatherSource? Weather { get; init; }

    /// <summary>A country as <see cref="Country"/> holds it.</summary>
    /// <exception cref="OptionException">It is not known.</exception>
    internal static string? CheckCountry(string? text) =>
        text is null ? null
        : text.Trim().Equals(NoCountry, StringComparison.OrdinalIgnoreCase) ? NoCountry
        : Countries.Find(text);

    /// <summary>The series as models see it, with the site's calendar and weather as inputs.</summary>
    internal LoadSeries AddTo(LoadSeries load, CancellationToken cancellation)
    {
        load = CalendarFor(load)?.AddTo(load) ?? load;
        return Weather?.Invoke(load, cancellation) ?? load;
    }

    private HolidayCalendar? CalendarFor(LoadSeries load)
    {
        if (load.Input(KnownInput.Holiday)?.Calendar is { } own)
            return Country is null && ClosedDays is null ? null : Amend(own);
        return calendars.GetOrAdd((load.Zone.Id, load.IsZoneGuessed), _ => Amend(SavedCalendar ?? Guess(load)));
    }

    private HolidayCalendar? Guess(LoadSeries load)
    {
        bool mayGuess = GuessesCountry && Country is null && !load.IsZoneGuessed;
        return mayGuess && Countries.Of(load.Zone) is { } country
            ? HolidayCalendar.Empty.WithCountry(country, CountryRole.Guessed)
            : null;
    }

    private HolidayCalendar? Amend(HolidayCalendar? calendar)
    {
        if (Country == NoCountry)
            calendar = calendar?.WithCountry(null);
        else if (Country is not null)
            calendar = (calendar ?? HolidayCalendar.Empty).WithCountry(Country);
        return ClosedDays is null ? calendar : (calendar ?? HolidayCalendar.Empty).WithClosed(ClosedDays);
    }
}
