using System.Globalization;

namespace Wattcast.Files;

/// <summary>
/// The typed values of workbooks, Parquet and JSON as invariant text. Times are rounded to the second.
/// </summary>
internal static class NativeText
{
    public static string Of(object? value) =>
        value switch
        {
            null => "",
            double or float or decimal => Number(((IFormattable)value).ToString(null, CultureInfo.InvariantCulture)),
            DateTime time => Rounded(time).ToString("s", CultureInfo.InvariantCulture),
            DateOnly date => date.ToString("O", CultureInfo.InvariantCulture),
            TimeSpan time => Clock((long)Math.Round(time.TotalSeconds)),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };

    /// <summary>1.234 becomes 1.2340, which cannot be taken for thousands.</summary>
    public static string Number(string text) =>
        text is [.., '.', >= '0' and <= '9', >= '0' and <= '9', >= '0' and <= '9'] ? text + "0" : text;

    public static DateTime Rounded(DateTime time) =>
        new((time.Ticks + TimeSpan.TicksPerSecond / 2) / TimeSpan.TicksPerSecond * TimeSpan.TicksPerSecond);

    private static string Clock(long seconds) =>
        FormattableString.Invariant($"{seconds / 3600:00}:{seconds / 60 % 60:00}:{seconds % 60:00}");
}
