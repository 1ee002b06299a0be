using NodaTime;
using Wattcast.Series;
using static System.FormattableString;

namespace Wattcast.Files;

/// <summary>What the user is told about weather from Open-Meteo.</summary>
internal static class OpenMeteoNotices
{
    /// <summary>Its licence asks for both links wherever its data is shown.</summary>
    public static Notice Credit { get; } =
        new(
            NoticeKind.Input,
            "weather_credit",
            "Weather data by Open-Meteo.com (https://open-meteo.com/), "
                + "under CC BY 4.0 (https://creativecommons.org/licenses/by/4.0/), brought to the readings' step."
        );

    public static Notice Unavailable(Refusal refusal) =>
        Warning("weather_unavailable", "Going on without weather from Open-Meteo", refusal);

    /// <param name="refusal">Of the forecast.</param>
    /// <param name="cached">When the one that stands in was fetched, if there is one.</param>
    public static Notice NoForecast(Refusal refusal, Instant? cached) =>
        cached is { } time
            ? Warning(
                "weather_forecast_stale",
                $"Using the weather forecast of {TimeText.Short(time.InUtc())} UTC, since Open-Meteo gave no newer one",
                refusal
            )
            : Warning("weather_forecast_unavailable", "Open-Meteo gave past weather, but no forecast", refusal);

    public static Notice NoArchive(Refusal refusal) =>
        refusal.IsOutsidePlan
            ? Warning(
                "weather_archive_not_in_plan",
                Invariant($"Using up to {WeatherCall.MostPastDays} past days of weather and no earlier forecasts, ")
                    + "since this Open-Meteo plan has no archive",
                refusal
            )
            : Warning("weather_archive_incomplete", "Some of the past weather from Open-Meteo is missing", refusal);

    public static Notice NoPreviousRuns(Refusal refusal, bool hasSome) =>
        new(
            NoticeKind.Input,
            "weather_runs_unavailable",
            $"{(hasSome ? "The oldest of " : "")}Open-Meteo's earlier forecasts are missing: " + $"{refusal.Cause}.",
            [("cause", refusal.Cause)]
        );

    public static Notice NotCached(string folder) =>
        new(
            NoticeKind.Input,
            "weather_not_cached",
            $"The weather cannot be cached in {folder}. Set WATTCAST_CACHE to another folder.",
            [("folder", folder)],
            isWarning: true
        );

    private static Notice Warning(string code, string what, Refusal refusal) =>
        new(NoticeKind.Input, code, $"{what}: {refusal.Cause}.", [("cause", refusal.Cause)], isWarning: true);
}
