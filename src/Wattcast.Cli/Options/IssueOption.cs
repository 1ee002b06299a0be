using System.CommandLine;
using NodaTime;
using Wattcast.Models;

namespace Wattcast.Cli.Options;

/// <summary>--issue-at, for the commands that work from the last reading.</summary>
internal sealed class IssueOption
{
    public Option<string> Option { get; } =
        OptionText.Define(
            "--issue-at",
            "09:00",
            "Issue the forecast at the first such local time from the end of the readings, plus --delay. "
                + "Default: at once."
        );

    /// <summary>A saved model brings its own default.</summary>
    public LocalTime? Read(ParseResult parsed, FittedModel? saved) => parsed.TimeOfDay(Option) ?? saved?.Issue.At;
}
