using System.CommandLine;
using System.Globalization;
using NodaTime;
using Wattcast.Cli.Options;
using Wattcast.DemandResponse.Baselines;
using Wattcast.Series;

namespace Wattcast.Cli.Commands.Dr;

/// <summary>The options that change a market rule for baselines.</summary>
internal sealed class LikeDayOptions
{
    private const int MostDays = 366;

    private readonly Option<string> days = OptionText.Define(
        "--days",
        "X-of-Y",
        "Average the highest X of the last Y like days; one number takes them all. Default: as the method's name says."
    );
    private readonly Option<string> weekendDays = OptionText.Define(
        "--weekend-days",
        "X-of-Y",
        "The same, for an event on a weekend or a holiday. Default: 4-of-4 for 10-of-10, and 2-of-3 for high-4-of-5."
    );
    private readonly Option<string> lookBack = OptionText.Define(
        "--look-back",
        "45d",
        "How far back like days are sought. Default: 45d."
    );
    private readonly Option<string> window = OptionText.Define(
        "--adjust-window",
        "3h",
        "The hours before the event that the baseline is adjusted to, or none. Default: 3h."
    );
    private readonly Option<string> gap = OptionText.Define(
        "--adjust-gap",
        "1h",
        "From the end of those hours to the event. Default: 1h."
    );
    private readonly Option<string> cap = OptionText.Define(
        "--adjust-cap",
        "20%",
        "The largest adjustment, or none. Default: 20% for 10-of-10, and none for high-4-of-5."
    );

    public IEnumerable<Option<string>> All => [days, weekendDays, lookBack, window, gap, cap];

    public LikeDayRule Read(ParseResult parsed, LikeDayRule usual) =>
        usual with
        {
            WorkingDays = Count(parsed, days) ?? usual.WorkingDays,
            DaysOff = Count(parsed, weekendDays) ?? usual.DaysOff,
            LookBack = Length(parsed, lookBack, 1, MostDays)?.Days ?? usual.LookBack,
            Window = parsed.Says(window, "none") ? Duration.Zero : Length(parsed, window, 0, 1) ?? usual.Window,
            Gap = Length(parsed, gap, 0, 1) ?? usual.Gap,
            Cap = parsed.Says(cap, "none") ? double.PositiveInfinity : Share(parsed) ?? usual.Cap,
        };

    public void Refuse(ParseResult parsed)
    {
        if (All.FirstOrDefault(option => parsed.GetValue(option) is not null) is { } given)
            throw new OptionException(
                $"{given.Name} has no effect on --method model. Leave it out, or choose 10-of-10 or high-4-of-5."
            );
    }

    private static Duration? Length(ParseResult parsed, Option<string> option, int leastDays, int mostDays)
    {
        Duration? length = parsed.Length(option, option.HelpName!);
        return length?.TotalDays < leastDays || length?.TotalDays > mostDays
            ? throw OptionText.Wrong(
                option,
                parsed.GetValue(option)!,
                FormattableString.Invariant($"a length from {leastDays}d to {mostDays}d")
            )
            : length;
    }

    private static DayCount? Count(ParseResult parsed, Option<string> option)
    {
        if (parsed.GetValue(option) is not { } text)
            return null;
        int[] counts =
        [
            .. text.Split("-of-")
                .Select(part => int.TryParse(part, CultureInfo.InvariantCulture, out int count) ? count : 0),
        ];
        return counts.Length <= 2 && counts[0] >= 1 && counts[0] <= counts[^1] && counts[^1] <= MostDays
            ? new(counts[0], counts[^1], Least: counts[^1])
            : throw OptionText.Wrong(option, text, "a number of days such as 5, or the highest of them such as 4-of-5");
    }

    // The sign is required, since a bare 0.2 could mean either 20% or 0.2%.
    private double? Share(ParseResult parsed) =>
        parsed.GetValue(cap) is not { } text ? null
        : text.EndsWith('%')
        && double.TryParse(text[..^1], NumberStyles.Float, CultureInfo.InvariantCulture, out double percent)
        && percent is >= 0 and <= 100
            ? percent / 100
        : throw OptionText.Wrong(cap, text, "a percentage from 0% to 100%, or none");
}
