using System.Globalization;

namespace Wattcast.Files;

/// <summary>The part of a second that a stamp loses when it is rounded. Averaging a log of changes needs it.</summary>
internal static class SubSeconds
{
    private const int UnixDigits = 10;

    /// <summary>From -0.5 to 0.5, for 14:00:03.154 and for Unix time in any unit.</summary>
    public static double In(ReadOnlySpan<char> stamp)
    {
        int mark = stamp.LastIndexOfAny('.', ',');
        bool followsSeconds = mark >= 6 && stamp[mark - 3] == ':' && stamp[mark - 6] == ':';
        bool followsUnix = mark == UnixDigits && !stamp[..mark].ContainsAnyExceptInRange('0', '9');
        ReadOnlySpan<char> digits =
            followsSeconds || followsUnix ? stamp[(mark + 1)..]
            : stamp.Length is 13 or 16 or 19 && !stamp.ContainsAnyExceptInRange('0', '9') ? stamp[UnixDigits..]
            : [];
        int end = digits.IndexOfAnyExceptInRange('0', '9');
        digits = end < 0 ? digits : digits[..end];
        if (!long.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out long number))
            return 0;
        double fraction = number / Math.Pow(10, digits.Length);
        return fraction < 0.5 ? fraction : fraction - 1;
    }
}
