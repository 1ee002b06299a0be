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
    private readonly ExcludedPeriods? excluded;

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

    /// <summary>
    /// Its weekly days off. By default those of its country, unless the readings clearly show others.
    /// </summary>
    /// <exception cref="OptionException">One is no day of the week, or no working day is left.</exception>
    public IReadOnlyCollection<IsoDayOfWeek>? Weekend
    {
        get;
        init =>
            field =
                value is null || Series.Weekend.IsPossible(value)
                    ? value?.ToArray()
                    : throw new OptionException(
                        "A weekend has up to six days, from Monday to Sunday. Give only those."
                    );
    }

    /// <summary>
    /// Periods that say nothing of its normal load, such as events and outages. A reading that one touches is neither
    /// learned from nor scored.
    /// </summary>
    public IReadOnlyCollection<Interval>? Excluded
    {
        get;
        init
        {
            field = value?.ToArray();
            excluded = value is null ? null : new(value);
        }
    }

    /// <summary>The calendar of a saved model. The country and the closed days amend it.</summary>
    internal HolidayCalendar? SavedCalendar { get; init; }

    /// <summary>Whether the zone may tell the country, where none is named.</summary>
    internal bool GuessesCountry { get; init; } = true;

    /// <summary>Whether the country and the readings may tell the weekend, where none is named.</summary>
    internal bool GuessesWeekend { get; init; } = true;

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
        HolidayCalendar? calendar = CalendarFor(load);
        load = load with { Weekend = WeekendFor(load, calendar ?? load.Input(KnownInput.Holiday)?.Calendar) };
        load = calendar?.AddTo(load) ?? load;
        if (GuessesCountry && Country is null && !HasHolidays(load))
            load = load with { Notices = [.. load.Notices, NoHolidays(load)] };
        // Weather comes first, since it is placed once for all the meters that span the same time.
        load = Weather?.Invoke(load, cancellation) ?? load;
        return excluded?.Mask(load) ?? load;
    }

    private static bool HasHolidays(LoadSeries load) =>
        load.Input(KnownInput.Holiday) is { } input && (input.Calendar?.Country is not null || input.Own.Length > 0);

    private static Notice NoHolidays(LoadSeries load)
    {
        string? country = load.IsZoneGuessed ? null : Countries.At(load.Zone);
        string cause = country is null ? "the site's country is not known" : $"those of {country} are not known";
        string message = $"No public holidays are used, since {cause}.";
        return new(NoticeKind.Assumed, "no_holidays", message, [("country", country ?? "")]);
    }

    private WeekendRule WeekendFor(LoadSeries load, HolidayCalendar? calendar)
    {
        if (Weekend is not null)
            return new() { Named = Series.Weekend.Of([.. Weekend]) };
        return GuessesWeekend ? WeekendRule.Inferred(load, calendar?.Country) : WeekendRule.Unset;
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
