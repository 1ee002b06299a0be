using NodaTime.Text;
using Wattcast.Series;
using static System.FormattableString;

namespace Wattcast.Reports;

/// <summary>What a user can do about a notice, by its code: the command line's cure, unless another was set.</summary>
internal static class Cures
{
    /// <summary>The message, and then its cure if there is one.</summary>
    public static string Text(Notice notice) =>
        (notice.Cure ?? For(notice)) is { Length: > 0 } cure ? $"{notice.Message} {cure}" : notice.Message;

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
            "country_guessed" => "Add --country for a region or another country, or --country none.",
            "weather_issued_late" => "Add --issue-at to issue later.",
            "tomorrow_skips_today" => Invariant(
                $"For {LocalDatePattern.Iso.Parse(notice.Values["today"]).Value:dddd uuuu-MM-dd}, give --horizon 1d."
            ),
            _ => null,
        };
}
