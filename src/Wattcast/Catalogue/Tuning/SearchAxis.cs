using System.Globalization;
using Wattcast.Numerics;
using Wattcast.Series;
using static System.FormattableString;

namespace Wattcast.Catalogue.Tuning;

/// <summary>One option and the values to try for it: key=a,b,c or key=low..high.</summary>
internal sealed class SearchAxis
{
    private const int GridPoints = 5;

    private readonly Func<double, string>? range;

    public SearchAxis(string key, IEnumerable<string> values)
    {
        Key = key;
        Values = [.. values.Distinct()];
    }

    private SearchAxis(string key, Func<double, string> range)
        : this(key, Enumerable.Range(0, GridPoints).Select(point => range(point / (GridPoints - 1.0)))) =>
        this.range = range;

    public string Key { get; }

    /// <summary>What a grid tries: the list, or a few points from one end of the range to the other.</summary>
    public IReadOnlyList<string> Values { get; }

    /// <exception cref="OptionException">It is neither a list nor a range.</exception>
    public static SearchAxis Parse(string text)
    {
        if (text.ToLowerInvariant().Split('=', StringSplitOptions.TrimEntries) is not [{ Length: > 0 } key, var values])
            throw Wrong(text, "Give one option, like units=16,32,64 or rate=0.001..0.1, and repeat --try for the next");
        if (values.Contains("..", StringComparison.Ordinal))
            return new(key, Range(text, values));
        string[] list = values.Split(',', StringSplitOptions.TrimEntries);
        return list.Contains("")
            ? throw Wrong(text, "A value is empty. List them like units=16,32,64")
            : new(key, list);
    }

    public string Draw(SeededRandom random) =>
        range is null ? Values[random.Next(Values.Count)] : range(random.NextDouble());

    public override string ToString() => $"{Key}={string.Join(',', Values)}";

    // From a share of the way along, to a value.
    private static Func<double, string> Range(string text, string values)
    {
        string[] ends = values.Split("..", StringSplitOptions.TrimEntries);
        double[] numbers =
        [
            .. ends.Select(end =>
                double.TryParse(end, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
                    ? number
                    : double.NaN
            ),
        ];
        if (
            numbers is not [double low, double high]
            || !double.IsFinite(high - low)
            || low >= high
            || values.Contains("...", StringComparison.Ordinal)
        )
            throw Wrong(text, "A range is two numbers, the lower first, like 8..64 or 0.001..0.1");
        bool whole = ends.All(end => long.TryParse(end, CultureInfo.InvariantCulture, out _));
        bool logarithmic = low > 0 && high / low >= 10 - 1e-9;
        int digits = 3 + (int)Math.Log10(Math.Max(1, Math.Max(-low, high) / (high - low)));
        return share =>
        {
            double value = logarithmic ? low * Math.Pow(high / low, share) : low + share * (high - low);
            double rounded = whole
                ? Math.Round(value)
                : double.Parse(
                    value.ToString(Invariant($"G{digits}"), CultureInfo.InvariantCulture),
                    CultureInfo.InvariantCulture
                );
            return Invariant($"{(share == 0 ? low : share == 1 ? high : Math.Clamp(rounded, low, high))}");
        };
    }

    private static OptionException Wrong(string text, string cure) => new($"--try cannot be \"{text}\". {cure}.");
}
