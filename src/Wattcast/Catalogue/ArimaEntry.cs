using System.Globalization;
using Wattcast.Models.Arima;

namespace Wattcast.Catalogue;

/// <summary>The catalogue's ARIMA.</summary>
internal static class ArimaEntry
{
    public static CatalogueEntry Entry { get; } =
        new(
            "arima",
            "Seasonal ARIMA on the load alone, with its orders given or chosen by AICc",
            options => new SeasonalArima(
                new ArimaOptions(
                    Order(options, "order", "Autoregressive terms, differences and moving-average terms, like 2x0x1"),
                    Order(options, "seasonal", "The same at multiples of the period, like 1x1x1, or none"),
                    Order(options, "weekly", "The same at multiples of a week, like 1x0x1, or none"),
                    options.WholeOrAuto(
                        "period",
                        1,
                        ArimaOrder.MostLag,
                        "Steps in a season: a day's, or 7 for daily readings"
                    ),
                    options.WholeOrAuto("days", 1, 36_600, "How many of the latest days it is fitted on")
                )
            )
        );

    private static int[]? Order(OptionReader options, string name, string summary) =>
        options.TextOrAuto(name, summary) switch
        {
            null => null,
            "none" => [0, 0, 0],
            var text => text.Split('x')
                .Select(part => int.TryParse(part, CultureInfo.InvariantCulture, out int count) ? count : -1)
                .ToArray()
                is [
                    >= 0
                    and <= ArimaOrder.MostTerms,
                    >= 0
                    and <= ArimaOrder.MostDifferences,
                    >= 0
                    and <= ArimaOrder.MostTerms,
                ] counts
                ? counts
                : throw options.Wrong(
                    name,
                    text,
                    FormattableString.Invariant(
                        $"three counts like 2x0x1, with at most {ArimaOrder.MostTerms} terms of each kind "
                    ) + FormattableString.Invariant($"and {ArimaOrder.MostDifferences} differences")
                ),
        };
}
