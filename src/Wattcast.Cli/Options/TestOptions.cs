using System.CommandLine;
using NodaTime;
using Wattcast.Evaluation;

namespace Wattcast.Cli.Options;

/// <summary>The options of every command that replays the past.</summary>
internal sealed class TestOptions
{
    private readonly Option<string> from = OptionText.Define(
        "--test-from",
        "DATE",
        "The first local day on which forecasts are issued. Default: the last quarter of the data, up to a year."
    );
    private readonly Option<string> to = OptionText.Define(
        "--test-to",
        "DATE",
        "The last such day. Default: the last that has readings."
    );
    private readonly Option<string> issueAt = OptionText.Define(
        "--issue-at",
        "00:00",
        "The local time at which they are issued. Default: 00:00."
    );
    private readonly Option<string> every = OptionText.Define("--every", "1h", "The time between them. Default: 1d.");
    private readonly Option<string> refit = OptionText.Define(
        "--refit",
        "never|30d",
        "How often a model is fitted again. Default: never; it only takes in new readings."
    );

    public IEnumerable<Option> All => [from, to, issueAt, every, refit];

    public BacktestOptions Read(ParseResult parsed, ForecastJob job, LocalTime? savedIssueAt = null)
    {
        BacktestOptions options = job.Replay with
        {
            TestFrom = parsed.Date(from),
            TestTo = parsed.Date(to),
            IssueAt = parsed.TimeOfDay(issueAt) ?? savedIssueAt ?? LocalTime.Midnight,
            Every = parsed.Length(every, "1h") ?? Duration.FromDays(1),
            Refit = parsed.Says(refit, "never") ? null : parsed.Length(refit, "30d, or never"),
        };
        options.Validate();
        return options;
    }
}
