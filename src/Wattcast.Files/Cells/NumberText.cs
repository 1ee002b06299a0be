using System.Globalization;
using System.Runtime.CompilerServices;

namespace Wattcast.Files;

/// <summary>Numbers in cells.</summary>
internal static class NumberText
{
    // A whole number of this many digits is exact as a double, so one division rounds it correctly.
    private const int ExactDigits = 15;

    private const int LongestNumber = 64;

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> MissingWords = new HashSet<string>(
        (
            "|-|--|---|–|—|−|?|.|..|...|*|nan|na|n/a|n.a.|n.a|#n/a|<na>|null|\\n|none|nil|missing|no data|not "
            + "available|unavailable|unknown|undefined|n/e|nd|n/d|n.d.|n.d|#n/d|"
            + "n.c.|s/d|s.d.|sin datos|sem dados|non disponible|indisponible|manquant|non disponibile|k.a.|k. "
            + "a.|n.v.|#nv|fehlt|keine daten|"
            + "kein wert|n.b.|#n/b|n.v.t.|geen data|geen "
            + "gegevens|saknas|#saknas!|mangler|#i/t|puuttuu|#puuttuu!|brak|brak danych|b.d.|#н/д|н/д"
        ).Split('|'),
        StringComparer.OrdinalIgnoreCase
    ).GetAlternateLookup<ReadOnlySpan<char>>();

    public static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    /// <summary>
    /// Reads a finite number with a decimal point and no thousands marks, or NaN from an empty cell or a word for one.
    /// </summary>
    public static bool TryParse(ReadOnlySpan<char> text, out double value)
    {
        value = double.NaN;
        return !text.Contains(',') && TryParse(text, DecimalMark.Point, out value);
    }

    /// <summary>Thousands may be set off by the other mark, a space or an apostrophe, but only in threes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryParse(ReadOnlySpan<char> text, DecimalMark mark, out double value)
    {
        char point = mark == DecimalMark.Point ? '.' : ',';
        return TryPlain(text, point, out value) || TryDressed(text, point, out value);
    }

    /// <summary>True and false are 1 and 0.</summary>
    public static bool TryFlag(ReadOnlySpan<char> text, out double value)
    {
        bool isFlag = bool.TryParse(text, out bool flag);
        value = flag ? 1 : 0;
        return isFlag;
    }

    /// <summary>Whether it is what a program writes after dividing by zero, which is read as missing.</summary>
    public static bool IsInfinite(ReadOnlySpan<char> text)
    {
        ReadOnlySpan<char> word = text.Trim().TrimStart("+-−");
        return word is "∞"
            || word.Equals("inf", StringComparison.OrdinalIgnoreCase)
            || word.Equals("infinity", StringComparison.OrdinalIgnoreCase);
    }

    private static bool TryDressed(ReadOnlySpan<char> text, char point, out double value)
    {
        value = double.NaN;
        text = (text is ['=', '"', .. var kept, '"'] ? kept : text).Trim();
        if (text.IsEmpty || MissingWords.Contains(text) || IsInfinite(text))
            return true;
        if (text.Length > LongestNumber)
            return false;
        bool negative = text[0] is '-' or '−' or '–';
        text = text[(negative || text[0] == '+' ? 1 : 0)..];

        Span<char> plain = stackalloc char[LongestNumber];
        int length = 0,
            at = 0,
            run = 0;
        for (char group = '\0'; ; at++)
        {
            char letter = at < text.Length ? text[at] : point;
            if (char.IsAsciiDigit(letter))
            {
                (plain[length++], run) = (letter, run + 1);
                continue;
            }
            if (group != '\0' && run != 3)
                return false;
            if (letter == point || !(letter is '.' or ',' or '\'' or '’' || char.IsWhiteSpace(letter)))
                break;
            if (group == '\0' ? run is 0 or > 3 || plain[0] == '0' : letter != group)
                return false;
            (group, run) = (letter, 0);
        }
        foreach (char letter in text[at..])
        {
            if (letter != point && letter is not (>= '0' and <= '9' or 'e' or 'E' or '+' or '-'))
                return false;
            plain[length++] = letter == point ? '.' : letter;
        }
        const NumberStyles Unsigned = NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        bool isNumber =
            double.TryParse(plain[..length], Unsigned, CultureInfo.InvariantCulture, out value)
            && double.IsFinite(value);
        value = negative ? -value : value;
        return isNumber;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryPlain(ReadOnlySpan<char> text, char mark, out double value)
    {
        value = 0;
        bool negative = text is ['-', ..];
        text = negative ? text[1..] : text;
        if (text.Length is 0 or > ExactDigits || text.Length == 1 && text[0] == mark)
            return false;
        long digits = 0;
        int point = -1;
        for (int at = 0; at < text.Length; at++)
        {
            uint digit = (uint)(text[at] - '0');
            if (digit <= 9)
                digits = digits * 10 + digit;
            else if (text[at] == mark && point < 0)
                point = at;
            else
                return false;
        }
        value = (negative ? -digits : digits) / PowersOfTen[point < 0 ? 0 : text.Length - 1 - point];
        return true;
    }
}
