using System.CommandLine;
using Wattcast.Cli.Batches;
using Wattcast.Files;
using Wattcast.Models;
using Wattcast.Series;

namespace Wattcast.Cli.Options;

/// <summary>The options that bring holidays and weather from outside the load files.</summary>
internal sealed class SiteOptions
{
    private readonly Option<string> country = OptionText.Define(
        "--country",
        "GB",
        "Whose public holidays to use, such as US or DE-BY, or none. Default: the country of --zone."
    );
    private readonly Option<string> closed = OptionText.Define(
        "--closed",
        "FILE",
        "The site's own closed days: a date or a range on each line."
    );
    private readonly Option<string> weather = OptionText.Define(
        "--weather",
        "FILE",
        "Weather at its own step. With an issued column, each origin sees only the forecasts that existed then."
    );
    private readonly Option<string> location = OptionText.Define(
        "--location",
        "LAT,LON",
        "Send this place to Open-Meteo, and use its weather."
    );

    public IEnumerable<Option> All => [country, closed, weather, location];

    /// <param name="parsed">The command line.</param>
    /// <param name="saved">Its holidays are the default, and none are guessed for it.</param>
    /// <param name="wantsInputs">Whether holidays may be guessed.</param>
    public Site Read(ParseResult parsed, FittedModel? saved, bool wantsInputs)
    {
        HolidayCalendar? holidays = saved?.Needs.Holidays;
        if (parsed.Says(country, "none"))
            holidays = holidays?.WithCountry(null);
        else if (parsed.GetValue(country) is { } code)
            holidays = (holidays ?? HolidayCalendar.Empty).WithCountry(Countries.Find(code));
        Location? place = parsed.GetValue(location) is { } text
            ? Location.Parse(text)
                ?? throw OptionText.Wrong(location, text, "degrees north and east, such as 51.5,-0.12")
            : null;
        if (place is not null && parsed.GetValue(weather) is not null)
            throw new OptionException("--weather and --location both give the weather. Keep one.");
        return new(
            holidays,
            wantsInputs && saved is null && parsed.GetValue(country) is null,
            FileName(parsed, closed),
            FileName(parsed, weather),
            place
        );
    }

    private static string? FileName(ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option) is var path && path?.Trim() == ""
            ? throw OptionText.Wrong(option, path, "the name of a file")
            : path;
}
