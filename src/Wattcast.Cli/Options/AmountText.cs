using System.CommandLine;
using System.Globalization;

namespace Wattcast.Cli.Options;

/// <summary>Options that are finite numbers, or ranges of them. An absent one is null.</summary>
internal static class AmountText
{
    public static double? Parse(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && double.IsFinite(value)
            ? value
            : null;

    public static double? Amount(this ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option) is { } text
            ? Parse(text) ?? throw OptionText.Wrong(option, text, "a number, such as 35 or 0.5")
            : null;

    public static (double, double)? AmountRange(this ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option) is not { } text ? null
        : Array.ConvertAll(text.Split(".."), Parse) is [double low, double high] && low <= high ? (low, high)
        : throw OptionText.Wrong(option, text, $"a range with its low end first, such as {option.HelpName}");
}
