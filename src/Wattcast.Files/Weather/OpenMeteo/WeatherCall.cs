using NodaTime;
using Wattcast.Series;
using static System.FormattableString;

namespace Wattcast.Files;

/// <summary>The parts of Open-Meteo. Each has a host of its own, and a plan may lack some.</summary>
internal enum WeatherApi
{
    Forecast,
    Archive,
    PreviousRuns,
}

/// <summary>An hourly variable of Open-Meteo.</summary>
/// <param name="Name">Its name there.</param>
/// <param name="Input">Its name here.</param>
/// <param name="DaysAhead">How long before its time it was forecast, or 0 for the best that is known now.</param>
internal sealed record WeatherVariable(string Name, string Input, int DaysAhead = 0)
{
    public static IReadOnlyList<WeatherVariable> Latest { get; } =
    [
        new("temperature_2m", KnownInput.Temperature),
        new("shortwave_radiation", KnownInput.Irradiance),
        new("wind_speed_10m", "wind_speed"),
        new("relative_humidity_2m", "humidity"),
        new("cloud_cover", "cloud_cover"),
    ];

    /// <summary>Every lead adds to a call's weight, so days 5 and 7 also stand for days 4 and 6.</summary>
    public static IReadOnlyList<WeatherVariable> Previous { get; } =
    [
        .. from latest in Latest
        from days in new[] { 1, 2, 3, 5, 7 }
        select new WeatherVariable(Invariant($"{latest.Name}_previous_day{days}"), latest.Input, days),
    ];

    /// <summary>Radiation is the mean of the hour before its stamp. The others hold at the stamp.</summary>
    public int SecondsBefore => Input == KnownInput.Irradiance ? NodaConstants.SecondsPerHour : 0;
}

/// <summary>One request to Open-Meteo, for any place.</summary>
/// <param name="Api">Where it goes.</param>
/// <param name="Name">Tells its answer from the API's others in the cache.</param>
/// <param name="Span">The part of the query that gives the days.</param>
/// <param name="Days">How many those are.</param>
/// <param name="IsFresh">Whether an earlier answer still serves at a time.</param>
internal sealed record WeatherCall(
    WeatherApi Api,
    string Name,
    string Span,
    int Days,
    Func<HourlyWeather, Instant, bool> IsFresh
)
{
    public const int ForecastDays = 16;

    /// <summary>As far back as the forecast API goes.</summary>
    public const int MostPastDays = 92;

    // The archive runs about five days behind. The recent days overlap it, so a cached year serves for a week.
    public const int ArchiveLagDays = 7;
    public const int RecentDays = 14;

    public IReadOnlyList<WeatherVariable> Variables =>
        Api == WeatherApi.PreviousRuns ? WeatherVariable.Previous : WeatherVariable.Latest;

    /// <summary>How many calls Open-Meteo counts it as: one is up to ten variables for two weeks.</summary>
    public double Weight => Math.Max(1, Variables.Count / 10.0 * Math.Max(1, Days / 14.0));

    public static WeatherCall Forecast { get; } =
        Around(WeatherApi.Forecast, "forecast", RecentDays, ForecastDays, Duration.FromHours(1));

    /// <summary>All of the past that a plan with no archive has.</summary>
    public static WeatherCall PastDays { get; } =
        Around(WeatherApi.Forecast, "past", MostPastDays, 1, Duration.FromDays(RecentDays - ArchiveLagDays));

    /// <summary>Up to what today's runs say of a week ahead. The global models run every six hours.</summary>
    public static WeatherCall RecentRuns { get; } =
        Around(WeatherApi.PreviousRuns, "recent", RecentDays, 8, Duration.FromHours(6));

    /// <summary>A year in UTC, as far as the archive has it.</summary>
    public static WeatherCall Year(WeatherApi api, int year, LocalDate today)
    {
        var yearEnd = new LocalDate(year, 12, 31);
        LocalDate last = LocalDate.Min(yearEnd, today.PlusDays(-ArchiveLagDays));
        LocalDate lastNeeded = LocalDate.Min(yearEnd, today.PlusDays(-RecentDays - 1));
        Instant needed = lastNeeded.At(new LocalTime(23, 0)).InUtc().ToInstant();
        string span = Invariant($"start_date={year}-01-01&end_date={last:R}");
        // The archive may yet fill its last hours. A run that was not stored never will be.
        return new(api, Invariant($"{year}"), span, last.DayOfYear, (kept, _) =>
            (api == WeatherApi.Archive ? kept.LastKnown : kept.LastTime) >= needed
        );
    }

    private static WeatherCall Around(WeatherApi api, string name, int past, int ahead, Duration life) =>
        new(api, name, Invariant($"past_days={past}&forecast_days={ahead}"), past + ahead, (kept, now) =>
            kept.Fetched <= now && now - kept.Fetched < life
        );
}
