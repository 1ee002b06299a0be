using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Wattcast.Series;
using Wattcast.Service.Sql;

namespace Wattcast.Service.Web;

/// <summary>
/// The boxes that settle how a file is read. Each is named as its <see cref="UploadOptions"/> is.
/// </summary>
internal static partial class FileChoices
{
    private const string Automatic = "Work it out";

    private static readonly Dictionary<string, string> BoxOfFlag = new()
    {
        ["zone"] = "Time zone",
        ["load"] = "Load column",
        ["time"] = "Time column",
        ["unit"] = "Unit",
        ["step"] = "Step",
        ["day-first"] = "Dates: Day first",
        ["month-first"] = "Dates: Month first",
        ["stamps"] = "Stamps",
        ["decimal"] = "Decimal mark",
        ["clock"] = "Clock",
        ["add"] = "Columns to add",
        ["meter"] = "Meter column",
        ["year"] = "Year",
        ["encoding"] = "Encoding",
    };

    /// <summary>All but the zone, which is always in view.</summary>
    public static Field[] Fields =>
        [
            new("load", BoxOfFlag["load"], null, "A column or series by name, or all."),
            new("time", BoxOfFlag["time"], null, "The column of time stamps."),
            new("unit", BoxOfFlag["unit"], null, "For a file that names none.")
            {
                Choices = [("", Automatic), .. "W kW MW GW Wh kWh MWh GWh".Split(' ').Select(unit => (unit, unit))],
            },
            new("day_first", "Dates", null, "Whether 03/04 is 3 April or March 4.")
            {
                Choices = [("", Automatic), ("true", "Day first"), ("false", "Month first")],
            },
            new("stamps", BoxOfFlag["stamps"], null, "Which end of its interval a time marks.")
            {
                Choices = [("", Automatic), ("Start", "Start"), ("End", "End")],
            },
            new("decimal", BoxOfFlag["decimal"], null, "As in 1.5 or 1,5.")
            {
                Choices = [("", Automatic), ("Point", "Point"), ("Comma", "Comma")],
            },
            new("step", BoxOfFlag["step"], null, "A longer step to use, such as 1h."),
            new("clock", BoxOfFlag["clock"], null, "If stamps are not in local time, such as UTC."),
            new("add", BoxOfFlag["add"], null, "Whose sum is the load, with commas between."),
            new("meter", BoxOfFlag["meter"], null, "It says which meter a row is about."),
            new("year", BoxOfFlag["year"], null, "Of the first row, if the file gives none."),
            new("encoding", BoxOfFlag["encoding"], null, "If names look wrong, such as windows-1251."),
        ];

    /// <summary>For more readings of a series, filled in as its last file was read.</summary>
    public static Field[] FieldsAs(UploadOptions last)
    {
        JsonNode values = JsonSerializer.SerializeToNode(last, SeriesSettings.Json)!;
        return
        [
            .. Fields.Select(box =>
                box with
                {
                    Value = values[box.Name]?.ToString(),
                    Hint = box.Name == "step" ? "The file's own, if it has parts of an interval." : box.Hint,
                }
            ),
        ];
    }

    public static int Year(string typed) =>
        int.TryParse(typed, CultureInfo.InvariantCulture, out int year)
            ? year
            : throw new OptionException($"--year cannot be \"{typed}\". Give all four digits, such as 2025.");

    /// <summary>The reader's words, with the form's boxes in place of the command line's flags.</summary>
    public static string Reword(string message) =>
        Flag()
            .Replace(message, flag =>
                BoxOfFlag.TryGetValue(flag.Groups[1].Value, out string? box) ? $"“{box}”" : flag.Value
            )
            .Replace("Add “", "Set “")
            .Replace("add “", "set “");

    public static bool AsksForChoice(string message) => Flag().IsMatch(message);

    [GeneratedRegex("(?<![\\w-])--([a-z]+(?:-[a-z]+)*)")]
    private static partial Regex Flag();
}
