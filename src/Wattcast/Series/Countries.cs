using System.Collections.Concurrent;
using NodaTime;
using NodaTime.TimeZones;
using PublicHoliday;

namespace Wattcast.Series;

/// <summary>The countries and regions whose public holidays are known, by ISO 3166 code.</summary>
internal static class Countries
{
    private static readonly SortedDictionary<string, Func<IPublicHolidays>> Calendars = List();
    private static readonly ConcurrentDictionary<(string Code, int Year), LocalDate[]> Years = new();

    public static IEnumerable<string> Codes => Calendars.Keys;

    /// <summary>The code as it is listed, such as DE-BY.</summary>
    /// <exception cref="OptionException">It is not known.</exception>
    public static string Find(string text)
    {
        string[] parts = text.Trim().ToUpperInvariant().Split(['-', '_'], 2);
        string country = parts[0] == "UK" ? "GB" : parts[0];
        string code = parts.Length == 1 ? country : $"{country}-{parts[1]}";
        if (Calendars.ContainsKey(code))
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

    /// <summary>The known country that a zone is named for; null for one such as UTC or CET.</summary>
    public static string? Of(DateTimeZone zone)
    {
        TzdbDateTimeZoneSource source = TzdbDateTimeZoneSource.Default;
        string? Named(string? id) => source.ZoneLocations?.FirstOrDefault(place => place.ZoneId == id)?.CountryCode;
        string? country = Named(zone.Id)
            ?? (
                zone.Id.Split('/') is ["US" or "Canada" or "Australia", _]
                && source.CanonicalIdMap.TryGetValue(zone.Id, out string? id)
                    ? Named(id)
                    : null
            );
        return country is not null && Calendars.ContainsKey(country) ? country : null;
    }

    public static LocalDate[] Holidays(string code, int year) => Years.GetOrAdd((code, year), _ =>
        {
            try
            {
                return
                [
                    .. Calendars[code]
                        ()
                        .PublicHolidaysInformation(year)
                        .Cast<Holiday>()
                        .Where(day => day.IsPublic)
                        .Select(day => new LocalDate(day.Year, day.Month, day.Day)),
                ];
            }
            catch (ArgumentOutOfRangeException error)
            {
                throw new WattcastException(
                    FormattableString.Invariant(
                        $"The holidays of {code} are not known for {year}. Check the stamps, or add --country none."
                    ),
                    error
                );
            }
        });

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
