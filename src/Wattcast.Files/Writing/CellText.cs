using System.Globalization;
using NodaTime;

namespace Wattcast.Files;

/// <summary>Formats times and finite numbers as UTF-8. Each method returns how many bytes it wrote.</summary>
internal static class CellText
{
    public const int MostBytes = 32;

    private const int SignificantDigits = 8;

    /// <summary>The text of <see cref="Series.TimeText.Iso"/>.</summary>
    public static int Time(OffsetDateTime time, Span<byte> text)
    {
        ReadOnlySpan<byte> shape = "0000-00-00T00:00:00+00:00"u8;
        shape.CopyTo(text);
        var (year, month, day) = time.Date;
        int offset = Math.Abs(time.Offset.Seconds) / 60;
        Digits(year, text[..4]);
        Digits(month, text[5..7]);
        Digits(day, text[8..10]);
        Digits(time.Hour, text[11..13]);
        Digits(time.Minute, text[14..16]);
        Digits(time.Second, text[17..19]);
        text[19] = (byte)(time.Offset.Seconds < 0 ? '-' : '+');
        Digits(offset / 60, text[20..22]);
        Digits(offset % 60, text[23..25]);
        return shape.Length;
    }

    public static int Exact(double value, Span<byte> text) => Format(value, "R", text);

    /// <summary>
    /// Eight significant digits, or all those before the point. Only sizes below 1e-7 or from 1e15 have an exponent.
    /// </summary>
    public static int Rounded(double value, Span<byte> text)
    {
        double size = Math.Abs(value);
        if (size is < 1e-7 or >= 1e15)
            return Format(size == 0 ? 0 : value, "G8", text);
        int decimals = Math.Max(0, SignificantDigits - 1 - (int)Math.Floor(Math.Log10(size)));
        long digits = (long)Math.Round(size * NumberText.PowersOfTen[decimals]);
        for (; decimals > 0 && digits % 10 == 0; decimals--)
            digits /= 10;
        var (whole, fraction) = Math.DivRem(digits, (long)NumberText.PowersOfTen[decimals]);

        int length = 0;
        if (value < 0)
            text[length++] = (byte)'-';
        length += Format(whole, default, text[length..]);
        if (decimals == 0)
            return length;
        text[length++] = (byte)'.';
        Digits(fraction, text.Slice(length, decimals));
        return length + decimals;
    }

    private static int Format<T>(T value, ReadOnlySpan<char> format, Span<byte> text)
        where T : IUtf8SpanFormattable =>
        value.TryFormat(text, out int length, format, CultureInfo.InvariantCulture)
            ? length
            : throw new ArgumentException("Too short.", nameof(text));

    private static void Digits(long value, Span<byte> text)
    {
        for (int at = text.Length - 1; at >= 0; at--, value /= 10)
            text[at] = (byte)('0' + value % 10);
    }
}
