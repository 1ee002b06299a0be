using NodaTime.Text;
using Wattcast.Series;
using static System.FormattableString;

namespace Wattcast.Reports;

/// <summary>What a user can do about a notice, by its code, in the command line's words. The service rewords these.</summary>
internal static class Cures
{
    /// <summary>The message, and then its cure if there is one.</summary>
    public static string Text(Notice notice) => For(notice) is { } cure ? $"{notice.Message} {cure}" : notice.Message;

    /// <summary>A notice whose message is final: it has its cure, has been reworded, and gets no other.</summary>
    public static Notice Reword(Notice notice, Func<string, string> reword) =>
        new(notice.Kind, reword(Text(notice)), notice.IsWarning);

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
