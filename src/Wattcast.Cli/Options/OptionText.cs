using System.CommandLine;
using System.Globalization;
using NodaTime;
using NodaTime.Text;
using Wattcast.Series;

namespace Wattcast.Cli.Options;

/// <summary>
/// Options are taken as text and read here, so that every wrong value gets the same kind of message. An absent one is
/// null.
/// </summary>
internal static class OptionText
{
    private static readonly LocalTimePattern ClockPattern = LocalTimePattern.CreateWithInvariantCulture("H:mm");

    public static Option<string> Define(string name, string valueName, string description) =>
        new(name) { HelpName = valueName, Description = description };

    public static Duration? Length(this ParseResult parsed, Option<string> option, string example) =>
        parsed.Read(option, TimeText.ParseLength, $"a length of time such as {example}");

    public static LocalDate? Date(this ParseResult parsed, Option<string> option) =>
        parsed.Read(
            option,
            text => Parse(LocalDatePattern.Iso, text) is { Year: >= 1 and < 9990 } date ? date : (LocalDate?)null,
            "a date such as 2025-03-01"
        );

    public static LocalTime? TimeOfDay(this ParseResult parsed, Option<string> option) =>
        parsed.Read(option, text => Parse(ClockPattern, text), "a time of day such as 09:00");

    public static int? Whole(this ParseResult parsed, Option<string> option, int least, int most) =>
        parsed.Read(
            option,
            text =>
                int.TryParse(text, CultureInfo.InvariantCulture, out int value) && value >= least && value <= most
                    ? value
                    : (int?)null,
            FormattableString.Invariant($"a whole number from {least} to {most}")
        );

    public static string? OneOf(this ParseResult parsed, Option<string> option, params string[] choices) =>
        parsed.GetValue(option) is { } text
            ? Array.Find(choices, choice => choice.Equals(text, StringComparison.OrdinalIgnoreCase))
                ?? throw Wrong(option, text, string.Join(" or ", choices))
            : null;

    public static string[]? List(this ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option)?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    public static bool Says(this ParseResult parsed, Option<string> option, string word) =>
        word.Equals(parsed.GetValue(option), StringComparison.OrdinalIgnoreCase);

    public static OptionException Wrong(Option option, string text, string wanted) =>
        new($"{option.Name} cannot be \"{text}\". Give {wanted}.");

    private static T? Read<T>(this ParseResult parsed, Option<string> option, Func<string, T?> parse, string wanted)
        where T : struct =>
        parsed.GetValue(option) is { } text ? parse(text) ?? throw Wrong(option, text, wanted) : null;

    private static T? Parse<T>(IPattern<T> pattern, string text)
        where T : struct => pattern.Parse(text) is { Success: true } result ? result.Value : null;
}
