using System.Globalization;

namespace Wattcast.Files;

/// <summary>A place, in degrees north and east.</summary>
internal readonly record struct Location(double Latitude, double Longitude)
{
    /// <summary>
    /// Reads 51.5,-0.12, rounded to about a kilometre: no weather model is finer, so no more is sent.
    /// </summary>
    public static Location? Parse(string text) =>
        Array.ConvertAll(text.Split(','), Degrees) is [>= -90 and <= 90 and var north, >= -180 and <= 180 and var east]
            ? new(Math.Round(north, 2), Math.Round(east, 2))
            : null;

    /// <summary>Places between semicolons, each once. Null if one is wrong, or there are too many.</summary>
    public static Location[]? ParseAll(string text)
    {
        Location?[] places = [.. text.Split(';').Select(Parse).Distinct()];
        return places.Length > Stations.Most || places.Contains(null) ? null : [.. places.OfType<Location>()];
    }

    public override string ToString() => FormattableString.Invariant($"{Latitude},{Longitude}");

    private static double Degrees(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;
}
