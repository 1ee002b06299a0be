using System.CommandLine;
using NodaTime;
using Wattcast.Files;
using Wattcast.Models;
using Wattcast.Series;

namespace Wattcast.Cli.Options;

/// <summary>The options that bring the calendar and the weather from outside the load files.</summary>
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
        "The site's own closed days: a date or a range on each line, or an .ics calendar."
    );
    private readonly Option<string> weekend = OptionText.Define(
        "--weekend",
        "fri,sat",
        "The site's days off, or none. Default: the country's, unless the readings clearly show others."
    );
    private readonly Option<string> exclude = OptionText.Define(
        "--exclude",
        "FILE",
        "Events and outages, which are neither learned from nor scored: START/END on each line."
    );
    private readonly Option<string> weather = OptionText.Define(
        "--weather",
        "FILE",
        "Weather at its own step. With an issued column, each origin sees only the forecasts that existed then."
    );
    private readonly Option<string[]> location = new("--location")
    {
        HelpName = "LAT,LON",
        Description = "Send this place to Open-Meteo, and use its weather. Repeat it for a region's other places.",
        Arity = ArgumentArity.OneOrMore,
    };

    public IEnumerable<Option> All => [country, closed, weekend, exclude, weather, location];

    /// <summary>The files that describe the site.</summary>
    public string[] Paths(ParseResult parsed) =>
        [.. new[] { FileName(parsed, closed), FileName(parsed, exclude), FileName(parsed, weather) }.OfType<string>()];

    /// <summary>
    /// Checks the options now. Their files are read later, on the clock and in the date order of the readings.
    /// </summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="saved">Its holidays and exclusions are the default, and no holidays are guessed for it.</param>
    /// <param name="hasModels">Whether the command chooses models, so that the weekend may be guessed.</param>
    /// <param name="wantsInputs">Whether holidays may be guessed.</param>
    public Func<LoadTable, CancellationToken, Site> Read(
        ParseResult parsed,
        FittedModel? saved,
        bool hasModels,
        bool wantsInputs
    )
    {
        string? code = Site.CheckCountry(parsed.GetValue(country));
        Location[] places = Places(parsed);
        if (places.Length > 0 && parsed.GetValue(weather) is not null)
            throw new OptionException("--weather and --location both give the weather. Keep one.");
        Weekend? daysOff = parsed.GetValue(weekend) is { } days
            ? Weekend.Parse(days) ?? throw OptionText.Wrong(weekend, days, Weekend.Wanted)
            : null;
        string? excludePath = FileName(parsed, exclude);
        string? closedPath = FileName(parsed, closed);
        string? weatherPath = FileName(parsed, weather);
        return (table, cancellation) =>
            new Site
            {
                Country = code,
                SavedCalendar = saved?.Needs.Holidays,
                GuessesCountry = wantsInputs && saved is null,
                ClosedDays = closedPath is null
                    ? null
                    : SiteFile.ReadClosedDays(closedPath, table.Zone, table.DayFirst),
                Weekend = daysOff?.Days,
                GuessesWeekend = hasModels,
                Excluded = excludePath is null
                    ? saved?.Needs.Excluded?.All
                    : SiteFile.ReadExcluded(excludePath, table.Zone),
                Weather = weatherPath is null ? Fetched(places) : FromFile(weatherPath, table, cancellation),
            };
    }

    private static WeatherSource FromFile(string path, LoadTable table, CancellationToken cancellation)
    {
        WeatherTable read = WeatherFile.Read(path, table.Zone, table.DayFirst, cancellation);
        return (load, _) => read.AddTo(load);
    }

    private Location[] Places(ParseResult parsed)
    {
        Location[] places = [.. (parsed.GetValue(location) ?? []).Select(Place).Distinct()];
        return places.Length <= Stations.Most
            ? places
            : throw new OptionException($"--location takes up to {Wording.Count(Stations.Most, "place")}. Give fewer.");

        Location Place(string text) =>
            Location.Parse(text)
            ?? throw OptionText.Wrong(location, text, "degrees north and east, such as 51.5,-0.12");
    }

    private static WeatherSource? Fetched(Location[] places)
    {
        if (places.Length == 0)
            return null;
        var settings = OpenMeteoSettings.From(Environment.GetEnvironmentVariable);
        var service = new OpenMeteo(OpenMeteo.NewClient(settings), settings, SystemClock.Instance);
        return new FetchedWeather(service, places).AddTo;
    }

    private static string? FileName(ParseResult parsed, Option<string> option)
    {
        string? path = parsed.GetValue(option);
        return path?.Trim() == "" ? throw OptionText.Wrong(option, path, "the name of a file") : path;
    }
}
