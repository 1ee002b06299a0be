using NodaTime.Text;
using Wattcast.Series;
using static System.FormattableString;

namespace Wattcast.Reports;

/// <summary>What a user can do about a notice, by its code: the command line's cure, unless another was set.</summary>
internal static class Cures
{
    /// <summary>The message, with its cure if there is one.</summary>
    public static string Text(Notice notice)
    {
        string message = notice.Cure is null ? NamingFlags(notice) : notice.Message;
        return (notice.Cure ?? For(notice)) is { Length: > 0 } cure ? $"{message} {cure}" : message;
    }

    /// <summary>The notice with its whole text, cure and all, in other words.</summary>
    public static Notice Reword(Notice notice, Func<string, string> reword) =>
        notice with
        {
            Message = reword(Text(notice)),
            Cure = "",
        };

    private static string? For(Notice notice) =>
        notice.Code switch
        {
            "zone_of_format" or "zone_guessed" or "zone_described" => "Add --zone to choose another.",
            "zone_of_clock" => "Add --zone if the site keeps another.",
            "zone_unknown" => "If they are local time, add --zone.",
            "zone_in_doubt" => "Add --zone to settle it.",
            "no_zone_fits" => "Add --zone for the site's own.",
            "standard_time_assumed" =>
                $"If it keeps another clock, name that, as in --clock UTC or --clock {Value(notice, "zone")}.",
            "repeated_hour_missing" => "If it keeps UTC or standard time all year, name its clock, as in --clock UTC.",
            "readings_in_skipped_hour" => "If the file keeps standard time all year, its summer readings are misplaced "
                + "too: name its clock, as in --clock UTC+01.",
            "stamps_assumed_start" => "If they mark the ends, add --stamps end.",
            "stamps_mark_end" => "If they mark the starts, add --stamps start.",
            "encoding_assumed" => "If names look wrong, give the right one, as in --encoding windows-1251.",
            "unit_unknown" => "If they are energy, name the unit, as in --unit kWh.",
            "log_resampled" => "--step chooses another.",
            "columns_taken_as_times" => "If each is a meter, add --load all.",
            "rows_disagree" => "If they are of different meters, name the column that says which with --meter.",
            "total_taken" => "--load all takes every series.",
            "rows_not_consumption" => "--load takes one of them.",
            "shares_added" => "--load takes one alone.",
            "load_chosen" => $"--load takes another: {Value(notice, "others")}.",
            "columns_ignored" => "--load forecasts another column, and --inputs adds any that is known ahead of time.",
            "tidy_columns_ignored" => "A column that is not known ahead of time would leak into the forecast; "
                + "name any that is with --inputs.",
            "country_guessed" => "Add --country for a region or another country, or --country none.",
            "no_holidays" when Value(notice, "country") == "" => "Add --country, or list the days for --closed.",
            "no_holidays" => "List them, or give an .ics calendar, for --closed.",
            "weekend_of_country" or "weekend_from_readings" => "Add --weekend to name other days.",
            "weather_issued_late" => "Add --issue-at to issue later.",
            "test_days_chosen" => "Choose other days with --test-from and --test-to.",
            "tomorrow_skips_today" when LocalDatePattern.Iso.Parse(Value(notice, "today")) is { Success: true } today =>
                Invariant($"For {today.Value:dddd uuuu-MM-dd}, give --horizon 1d."),
            _ => null,
        };

    // In these the flag belongs inside the sentence.
    private static string NamingFlags(Notice notice) =>
        notice.Code switch
        {
            "unit_not_used" => notice.Message.Replace(
                $"the one given, {Value(notice, "given")},",
                $"--unit {Value(notice, "given")}"
            ),
            "resampled_without_unit" => notice.Message.Replace(
                "no unit is given",
                "no unit is given (add --unit kWh if the values are energy)"
            ),
            "adjustment_window_too_short" => notice.Message.Replace("its adjustment window", "--adjust-window"),
            _ => notice.Message,
        };

    private static string Value(Notice notice, string name) => notice.Values.GetValueOrDefault(name, "");
}
