using System.CommandLine;
using Wattcast.Series;

namespace Wattcast.Cli.Options;

/// <summary>--limit, a load that each day's peak may exceed.</summary>
internal sealed class LimitOption(string description)
{
    public Option<string> Option { get; } = OptionText.Define("--limit", "VALUE", description);

    public double? Read(ParseResult parsed, ForecastColumns columns) =>
        parsed.Amount(Option) is not { } limit ? null
        : columns.HasQuantiles ? limit
        : throw new OptionException(
            "--limit is worked out from the quantiles, so it cannot go with --quantiles none, "
                + "or a model trained with it."
        );
}
