using System.Text.Json.Serialization;
using NodaTime;
using NodaTime.Text;
using Wattcast.Evaluation;
using Wattcast.Series;
using Wattcast.Service.Sql;

namespace Wattcast.Service.Api;

/// <summary>
/// Each value is written as wattcast backtest's option is. Models, horizon, issue time and delay default to the series' own.
/// </summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record BacktestRequest(
    string[]? Models = null,
    string? Horizon = null,
    string? TestFrom = null,
    string? TestTo = null,
    string? IssueAt = null,
    string? Every = null,
    string? Delay = null,
    string? Refit = null
)
{
    /// <exception cref="OptionException">A value is wrong.</exception>
    public BacktestOptions Options(SeriesSettings own)
    {
        SeriesSettings settings = own with
        {
            Horizon = Horizon ?? own.Horizon,
            IssueAt = IssueAt ?? own.IssueAt,
            Refit = Refit ?? "never",
        };
        var setup = new SeriesSetup(settings);
        ForecastJob job = setup.Job with { Delay = Length("delay", Delay) ?? setup.Job.Delay };
        BacktestOptions options = job.Replay with
        {
            TestFrom = Date("test_from", TestFrom),
            TestTo = Date("test_to", TestTo),

            Every = Length("every", Every) ?? Duration.FromDays(1),
            Refit = setup.RefitEvery,
        };
        options.Validate();
        return options;
    }

    private static LocalDate? Date(string name, string? text) =>
        text is null ? null
        : LocalDatePattern.Iso.Parse(text) is { Success: true, Value.Year: >= 1 and < 9990 } date ? date.Value
        : throw Wire.Wrong(name, text, "a date such as 2025-03-01");

    private static Duration? Length(string name, string? text) =>
        text is null
            ? null
            : TimeText.ParseLength(text) ?? throw Wire.Wrong(name, text, "a length of time such as 24h");
}
