using System.CommandLine;
using Wattcast.Series;

namespace Wattcast.Cli.Options;

/// <summary>--by, which gives a row for each local period in place of each interval.</summary>
internal sealed class PeriodOption
{
    public Option<string> Option { get; } =
        OptionText.Define(
            "--by",
            "day|week|month",
            "The energy and the peak of each local period, in place of each interval. "
                + "With no --horizon, forecasts run to the end of the one under way."
        );

    public CalendarPeriod? Read(ParseResult parsed) =>
        parsed.OneOf(Option, "day", "week", "month") is { } name
            ? Enum.Parse<CalendarPeriod>(name, ignoreCase: true)
            : null;
}
