using System.Collections.Concurrent;
using NodaTime;
using NodaTime.TimeZones;
using PublicHoliday;
using Wattcast.Series.Holidays;

namespace Wattcast.Series;

/// <summary>The countries and regions whose public holidays are known, by ISO 3166 code.</summary>
internal static class Countries
{
    private static readonly SortedDictionary<string, Func<IPublicHolidays>> Calendars = List();
    private static readonly ConcurrentDictionary<(string Code, int Year), LocalDate[]?> Years = new();

    // The countries that the PublicHoliday package lacks.
    private static readonly Dictionary<string, Func<int, IEnumerable<LocalDate>>> OwnRules = new()
    {
        ["AE"] = MiddleEastAndAfrica.Emirates,
        ["AR"] = SouthAmerica.Argentina,
        ["CL"] = SouthAmerica.Chile,
        ["CN"] = EastAsia.China,
        ["CO"] = SouthAmerica.Colombia,
        ["EG"] = MiddleEastAndAfrica.Egypt,
        ["ID"] = SoutheastAsia.Indonesia,
        ["IL"] = MiddleEastAndAfrica.Israel,
        ["IN"] = SouthAsia.India,
        ["KR"] = EastAsia.SouthKorea,
        ["MY"] = SoutheastAsia.Malaysia,
        ["NG"] = MiddleEastAndAfrica.Nigeria,
        ["PH"] = SoutheastAsia.Philippines,
        ["PK"] = SouthAsia.Pakistan,
        ["SA"] = MiddleEastAndAfrica.SaudiArabia,
        ["SG"] = SoutheastAsia.Singapore,
        ["TH"] = SoutheastAsia.Thailand,
        ["TW"] = EastAsia.Taiwan,
        ["VN"] = SoutheastAsia.Vietnam,
    };

    private static readonly Dictionary<string, string> ZoneCountries = (
        TzdbDateTimeZoneSource.Default.ZoneLocations ?? []
    ).ToDictionary(place => place.ZoneId, place => place.CountryCode);

    public static IReadOnlySet<string> Codes { get; } =
        new SortedSet<string>(Calendars.Keys.Concat(OwnRules.Keys), StringComparer.Ordinal);

    /// <summary>The code as it is listed, such as DE-BY.</summary>
    /// <exception cref="OptionException">It is not known.</exception>
    public static string Find(string text)
    {
        string[] parts = text.Trim().ToUpperInvariant().Split(['-', '_'], 2);
        string country = parts[0] == "UK" ? "GB" : parts[0];
        string code = parts.Length == 1 ? country : $"{country}-{parts[1]}";
        if (Codes.Contains(code))
            return code;
        string[] own = [.. Codes.Where(known => known.Split('-')[0] == country)];
        throw new OptionException(
            $"The holidays of \"{text}\" are not known. "
                + (
                    own.Length > 0
                        ? $"Give one of {string.Join(", ", own)}."
                        : $"Give one of {string.Join(", ", Codes.Where(known => known.Length == 2))}, "
                            + "or list the days in a file for --closed."
                )
        );
    }

    /// <summary>The country that a zone is named for, if its holidays are known.</summary>
    public static string? Of(DateTimeZone zone) => At(zone) is { } country && Codes.Contains(country) ? country : null;

    /// <summary>The country that a zone is named for; null for one such as UTC or CET.</summary>
    public static string? At(DateTimeZone zone)
    {
        if (ZoneCountries.TryGetValue(zone.Id, out string? country))
            return country;
        // An old name, such as Asia/Calcutta. Others, such as CET, lead to a place that the site may be far from.
        bool isOldName = zone.Id.Split('/') is ["US" or "Canada" or "Australia" or "America" or "Asia", _];
        return isOldName && TzdbDateTimeZoneSource.Default.CanonicalIdMap.TryGetValue(zone.Id, out string? id)
            ? ZoneCountries.GetValueOrDefault(id)
            : null;
    }

    /// <summary>Null for a year that the country's rules or its lunar calendar do not reach.</summary>
    public static LocalDate[]? Holidays(string code, int year) =>
        Years.GetOrAdd((code, year), _ => Compute(code, year));

    private static LocalDate[]? Compute(string code, int year)
    {
        try
        {
            return OwnRules.TryGetValue(code, out Func<int, IEnumerable<LocalDate>>? rules)
                ? [.. rules(year).Distinct()]
                : [.. Corrections.Apply(code, year, Packaged(code, year)).Distinct()];
        }
        catch (ArgumentOutOfRangeException)
        {
            return null;
        }
    }

    private static IEnumerable<LocalDate> Packaged(string code, int year)
    {
        IPublicHolidays calendar = Calendars[code]();
        return calendar
            .PublicHolidaysInformation(year)
            .Cast<Holiday>()
            .Where(day => day.IsPublic)
            .Select(day => new LocalDate(day.Year, day.Month, day.Day));
    }

    private static SortedDictionary<string, Func<IPublicHolidays>> List()
    {
        var all = new SortedDictionary<string, Func<IPublicHolidays>>(StringComparer.Ordinal);
        foreach (PublicHolidayCountryCode country in Enum.GetValues<PublicHolidayCountryCode>())
            all[country.ToString().ToUpperInvariant()] = () => PublicHolidayFactory.GetPublicHolidayForCountry(country);
        all.Remove("PO"); // The package's second name for Poland.

        void Regions<T>(string country, Func<T, IPublicHolidays> make)
            where T : struct, Enum
        {
            foreach (
                string name in Enum.GetNames<T>()
                    .Where(name => name.Length <= 3 && !name.Equals("all", StringComparison.OrdinalIgnoreCase))
            )
                all[$"{country}-{name}"] = () => make(Enum.Parse<T>(name));
        }
        Regions<AustraliaPublicHoliday.States>("AU", state => new AustraliaPublicHoliday { State = state });
        Regions<GermanPublicHoliday.States>("DE", state => new GermanPublicHoliday { State = state });
        Regions<SwitzerlandPublicHoliday.Cantons>("CH", canton => new SwitzerlandPublicHoliday { Canton = canton });
        foreach (string province in "AB BC MB NB NL NS NT NU ON PE QC SK YT".Split(' '))
            all[$"CA-{province}"] = () => new CanadaPublicHoliday(province);
        all["GB-ENG"] = () => new UKBankHoliday(UKBankHoliday.UkCountries.England);
        all["GB-NIR"] = () => new UKBankHoliday(UKBankHoliday.UkCountries.NorthernIreland);
        all["GB-SCT"] = () => new UKBankHoliday(UKBankHoliday.UkCountries.Scotland);
        all["GB-WLS"] = () => new UKBankHoliday(UKBankHoliday.UkCountries.Wales);
        return all;
    }
}
