using System.Runtime.CompilerServices;
using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>
/// Reads ISO 8601 dates and times. Noda Time's patterns need a string for each, which is too slow for a large file.
/// </summary>
internal static class IsoStamp
{
    private const int MaxOffsetSeconds = 18 * 3600;

    private static readonly int EpochDay = new DateOnly(1970, 1, 1).DayNumber;

    public static bool TryParse(ReadOnlySpan<char> text, out Stamp stamp) =>
        TryParse(text, out stamp, out int year) && year is >= Limits.FirstYear and <= Limits.LastYear;

    /// <summary>How a stamp that was parsed writes midnight: 0 or 24. Null at any other time, or with none.</summary>
    public static int? MidnightHour(ReadOnlySpan<char> text, Stamp stamp) =>
        stamp.Clock % TimeGrid.SecondsPerDay != 0 || text.Length <= 11 ? null
        : text[11..].StartsWith("24") ? 24
        : 0;

    private static bool TryParse(ReadOnlySpan<char> text, out Stamp stamp, out int year)
    {
        (stamp, year) = (default, 0);
        if (text.Length < 10 || text[4] != '-' || text[7] != '-')
            return false;
        int century = Pair(text, 0),
            years = Pair(text, 2),
            month = Pair(text, 5),
            day = Pair(text, 8);
        year = century * 100 + years;
        if (
            (century | years) < 0
            || year == 0
            || month is < 1 or > 12
            || day < 1
            || day > 28 && day > DateTime.DaysInMonth(year, month)
        )
            return false;

        int seconds = 0,
            offset = Stamp.NoOffset;
        text = text[10..];
        if (
            !text.IsEmpty
            && !(TakeTime(ref text, out seconds) && (text.IsEmpty || TryOffset(text.TrimStart(' '), out offset)))
        )
            return false;
        stamp = new(
            (long)(new DateOnly(year, month, day).DayNumber - EpochDay) * TimeGrid.SecondsPerDay + seconds,
            offset
        );
        return true;
    }

    // T14:00, T14:00:00 or T14:00:00.000. A fraction is rounded to the second, and 24:00 ends the day.
    private static bool TakeTime(ref ReadOnlySpan<char> text, out int seconds)
    {
        seconds = 0;
        if (text.Length < 6 || text[0] is not ('T' or 't' or ' ') || text[3] != ':')
            return false;
        int hour = Pair(text, 1),
            minute = Pair(text, 4),
            second = 0,
            end = 6;
        if (text.Length >= 9 && text[6] == ':')
        {
            (second, end) = (Pair(text, 7), 9);
            if (text.Length > 10 && text[9] == '.' && char.IsAsciiDigit(text[10]))
            {
                seconds = text[10] >= '5' ? 1 : 0;
                for (end = 11; end < text.Length && char.IsAsciiDigit(text[end]); )
                    end++;
            }
        }
        text = text[end..];
        seconds += hour * 3600 + minute * 60 + second;
        return (hour | minute | second) >= 0 && minute < 60 && second < 60 && seconds <= TimeGrid.SecondsPerDay;
    }

    // Z, UTC, +02, +0200 or +02:00.
    private static bool TryOffset(ReadOnlySpan<char> text, out int offset)
    {
        offset = 0;
        if (text.Length < 3 || text[0] is not ('+' or '-'))
            return text is "Z" or "z" or "UTC";
        int hours = Pair(text, 1),
            minutes = text.Length switch
            {
                3 => 0,
                5 => Pair(text, 3),
                6 when text[3] == ':' => Pair(text, 4),
                _ => -1,
            };
        offset = (text[0] == '-' ? -60 : 60) * (hours * 60 + minutes);
        return (hours | minutes) >= 0 && minutes < 60 && Math.Abs(offset) <= MaxOffsetSeconds;
    }

    /// <summary>Two digits, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Pair(ReadOnlySpan<char> text, int at) =>
        char.IsAsciiDigit(text[at]) && char.IsAsciiDigit(text[at + 1])
            ? (text[at] - '0') * 10 + (text[at + 1] - '0')
            : -1;
}
