using System.Globalization;
using NodaTime;
using Wattcast.Evaluation;
using Wattcast.Series;

namespace Wattcast.Reports;

/// <summary>Numbers, dates and users' text as terminals and reports show them.</summary>
internal static class Words
{
    private const string Missing = "-";

    /// <summary>
    /// Without the control characters by which a name in a file could move the cursor or forge a line.
    /// </summary>
    public static string Printable(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));

    /// <summary>
    /// To the decimals that give <paramref name="scale"/> three or more figures, so that a column lines up.
    /// </summary>
    public static string Number(double value, double scale) =>
        Fixed(
            value,
            scale == 0 || !double.IsFinite(scale)
                ? 0
                : Math.Clamp(2 - (int)Math.Floor(Math.Log10(Math.Abs(scale))), 0, 9)
        );

    public static string Fixed(double value, int decimals) =>
        double.IsFinite(value)
            ? (Math.Round(value, decimals) + 0.0).ToString($"N{decimals}", CultureInfo.InvariantCulture)
            : Missing;

    /// <summary>To three or more figures, with its unit if it has one.</summary>
    public static string Amount(double value, string symbol) => $"{Number(value, value)} {symbol}".TrimEnd();

    public static string Percent(double value, int decimals) =>
        double.IsFinite(value) ? $"{Fixed(value, decimals)}%" : Missing;

    public static string Minutes(double value) => double.IsFinite(value) ? $"{Fixed(value, 0)} min" : Missing;

    public static string Count(long count, string noun) => $"{Fixed(count, 0)} {noun}{(count == 1 ? "" : "s")}";

    public static string Day(LocalDate date) => date.ToString("ddd d MMM", CultureInfo.InvariantCulture);

    public static string Day(ForecastDay day) => Day(day.Date) + (day.IsWhole ? "" : " (part)");

    public static string Date(LocalDate date) => date.ToString("d MMM uuuu", CultureInfo.InvariantCulture);

    public static string Month(LocalDate date) => date.ToString("MMMM uuuu", CultureInfo.InvariantCulture);

    public static string LongDay(LocalDate date) => date.ToString("dddd d MMMM", CultureInfo.InvariantCulture);

    public static string DayAndYear(LocalDate date) => date.ToString("ddd d MMM uuuu", CultureInfo.InvariantCulture);

    public static string Days(LocalDate first, LocalDate last) =>
        first == last ? Date(first) : $"{Date(first)} to {Date(last)}";

    public static string Clock(LocalTime time) => time.ToString("HH:mm", CultureInfo.InvariantCulture);

    /// <summary>Unless the heading names that unit already, as a column's often does.</summary>
    public static string WithUnit(string heading, string symbol)
    {
        string[] words = heading.Split([' ', '(', ')', '[', ']', '_', ',', '/', '-', '.']);
        bool isNamed = symbol.Length == 0 || words.Contains(symbol, StringComparer.OrdinalIgnoreCase);
        return isNamed ? heading : $"{heading} ({symbol})";
    }

    public static string WithUnit(string heading, LoadUnit unit) => WithUnit(heading, unit.Symbol);
}
