using System.Globalization;
using System.Text.RegularExpressions;
using Wattcast.Series;

namespace Wattcast.DemandResponse.Pricing;

/// <summary>A usual price, and any periods of the local day that have another, as in 20,16:00-19:00=50.</summary>
internal sealed partial class TimeOfUse(double usual, (int From, int To, double Price)[] periods)
{
    /// <summary>Null if the text is not one.</summary>
    public static TimeOfUse? Parse(string text)
    {
        string[] parts = text.Split(',', StringSplitOptions.TrimEntries);
        (int, int, double)?[] periods = [.. parts.Skip(1).Select(ParsePeriod)];
        return Number(parts[0]) is { } usual && !periods.Contains(null)
            ? new(usual, [.. periods.Select(period => period!.Value)])
            : null;
    }

    /// <summary>The price at a second of the local day. A period may run over midnight, and a later one wins.</summary>
    public double At(int second) =>
        periods
            .Where(period =>
                period.From < period.To
                    ? second >= period.From && second < period.To
                    : second >= period.From || second < period.To
            )
            .Select(period => period.Price)
            .LastOrDefault(usual);

    private static (int, int, double)? ParsePeriod(string part)
    {
        Match match = Period().Match(part);
        int Seconds(int group) =>
            (int)(3600 * Number(match.Groups[group].Value)! + 60 * (Number(match.Groups[group + 1].Value) ?? 0));
        return
            match.Success
            && Number(match.Groups[5].Value) is { } price
            && Seconds(1) != Seconds(3)
            && Math.Max(Seconds(1), Seconds(3)) <= TimeGrid.SecondsPerDay
            ? (Seconds(1), Seconds(3), price)
            : null;
    }

    private static double? Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && double.IsFinite(value)
            ? value
            : null;

    [GeneratedRegex("^([0-9]{1,2})(?::([0-5][0-9]))?-([0-9]{1,2})(?::([0-5][0-9]))?=(.+)$")]
    private static partial Regex Period();
}
