using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>The usual headings of the known inputs.</summary>
internal static class WeatherNames
{
    private static readonly (string Name, WordList Words)[] Usual =
    [
        ("dew_point", new("dew_point dewpoint dew taupunkt* rosee dauwpunt")),
        (
            KnownInput.Temperature,
            new("temp *temperatur* temperatuur t_2_m tair tamb dry_bulb drybulb lampotila teplota *気温*")
        ),
        (
            "irradiance",
            new("irradia* ghi shortwave_radiation solar_radiation global_radiation globalstrahlung rayonnement *日射*")
        ),
        (
            "wind_speed",
            new("wind_speed windspeed wspd windgeschwindigkeit vitesse_du_vent vitesse_vent windsnelheid *風速*")
        ),
        ("humidity", new("humidit* rhum *luftfeucht* humedad umidita luchtvochtigheid *湿度*")),
        ("cloud_cover", new("cloud_cover cloudcover cloudiness bewolk* nebulosite nubosidad *雲量*")),
        ("precipitation", new("precip* prcp rainfall niederschlag* neerslag *降水*")),
        (KnownInput.Holiday, new("holiday feiertag ferie festivo feestdag *祝日*")),
    ];

    // What follows the load, such as a room's temperature, is not known ahead of time.
    private static readonly WordList NotWeather = new(
        """
        indoor inside room inner internal innen* raum* interieur* binnen* inverter module panel cell device battery
        cpu oil water supply return flow vorlauf* rucklauf* boiler tank setpoint transformer min* max* apparent
        feels soil name kw kwh mw mwh
        """
    );

    private static readonly WordList Fahrenheit = new("f fahrenheit degf");

    public static string? For(Label heading) =>
        heading.Has(NotWeather) ? null : Array.Find(Usual, usual => heading.Has(usual.Words)).Name;

    public static bool IsFahrenheit(Label heading) =>
        For(heading) is KnownInput.Temperature or "dew_point" && heading.Has(Fahrenheit);
}
