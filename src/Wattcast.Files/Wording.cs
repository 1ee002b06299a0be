using System.Globalization;
using NodaTime;
using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>Pieces of messages.</summary>
internal static class Wording
{
    public const int MostListed = 12;
    private const int MostQuoted = 60;

    public static string Count(long count, string one, string? many = null) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:N0} {(count == 1 ? one : many ?? one + "s")}");

    public static string Number(double value) => value.ToString(CultureInfo.InvariantCulture);

    public static string Time(long unixSeconds, DateTimeZone zone) =>
        TimeText.Short(Instant.FromUnixTimeSeconds(unixSeconds).InZone(zone));

    public static string Length(long seconds) => TimeText.Length(Duration.FromSeconds(seconds));

    /// <summary>Text from a file, cut short and with no control character that a terminal would act on.</summary>
    public static string Quote(ReadOnlySpan<char> text, int most = MostQuoted)
    {
        string shown = text.Length > most ? $"{text[..most]}..." : text.ToString();
        return $"\"{string.Concat(shown.Select(letter => char.IsControl(letter) ? '?' : letter))}\"";
    }

    public static string List(IReadOnlyCollection<string> names) =>
        string.Join(", ", names.Take(MostListed).Select(name => Quote(name)))
        + (names.Count > MostListed ? " and more" : "");
}
