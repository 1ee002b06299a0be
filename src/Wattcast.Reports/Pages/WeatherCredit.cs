using Wattcast.Series;

namespace Wattcast.Reports.Pages;

/// <summary>The links that Open-Meteo's licence asks for on any page that shows its data.</summary>
internal static class WeatherCredit
{
    /// <summary>Of the <see cref="Notice"/> that says that the data was used.</summary>
    public const string Code = "weather_credit";

    public static Html Links { get; } =
        Html.Of(
            $"""
            <a href="https://open-meteo.com/" rel="noreferrer">Weather data by Open-Meteo.com</a>, under
            <a href="https://creativecommons.org/licenses/by/4.0/" rel="noreferrer">CC BY 4.0</a>,
            brought to the readings’ step.
            """
        );
}
