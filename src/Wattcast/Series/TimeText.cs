using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;
using NodaTime.Text;

namespace Wattcast.Series;

/// <summary>Times and lengths of time as users read and type them.</summary>
internal static partial class TimeText
{
    private static readonly OffsetDateTimePattern IsoPattern = OffsetDateTimePattern.CreateWithInvariantCulture(
        "uuuu-MM-dd'T'HH:mm:sso<m>"
    );
    private static readonly LocalDateTimePattern ShortPattern = LocalDateTimePattern.CreateWithInvariantCulture(
        "uuuu-MM-dd HH:mm"
    );

    /// <summary>For tables: 2025-06-04T14:00:00+02:00.</summary>
    public static string Iso(OffsetDateTime time) => IsoPattern.Format(time);

    /// <summary>For messages: 2025-06-04 14:00, on the local clock.</summary>
    public static string Short(ZonedDateTime time) => ShortPattern.Format(time.LocalDateTime);

    /// <summary>As it would be typed: 90s, 15m, 36h, 7d.</summary>
    public static string Length(Duration length)
    {
        double seconds = length.TotalSeconds;
        if (seconds != 0 && seconds % NodaConstants.SecondsPerDay == 0)
            return FormattableString.Invariant($"{seconds / NodaConstants.SecondsPerDay}d");
        if (seconds % NodaConstants.SecondsPerHour == 0)
            return FormattableString.Invariant($"{seconds / NodaConstants.SecondsPerHour}h");
        if (seconds % NodaConstants.SecondsPerMinute == 0)
            return FormattableString.Invariant($"{seconds / NodaConstants.SecondsPerMinute}m");
        return FormattableString.Invariant($"{seconds}s");
    }

    /// <summary>The same, rounded up to whole days if it is over two.</summary>
    public static string AtLeast(Duration length) =>
        Length(length.TotalDays > 2 ? Duration.FromDays(Math.Ceiling(length.TotalDays)) : length);

    /// <summary>Reads 15m, 48h or 7d, with a day as 24 hours; null if the text is no such thing.</summary>
    public static Duration? ParseLength(string text)
    {
        Match match = LengthPattern().Match(text.Trim());
        if (!match.Success)
            return null;
        long minutes = char.ToLowerInvariant(match.Groups[2].Value[0]) switch
        {
            'm' => 1,
            'h' => 60,
            _ => 1440,
        };
        return Duration.FromMinutes(minutes * long.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture));
    }

    [GeneratedRegex("^([0-9]{1,6}) ?(min|m|h|d)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex LengthPattern();
}
