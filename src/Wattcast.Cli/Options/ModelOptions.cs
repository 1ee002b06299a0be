using System.CommandLine;

namespace Wattcast.Cli.Options;

/// <summary>--model and --effort, which together choose what is fitted.</summary>
internal sealed class ModelOptions(bool compares = false)
{
    private readonly Option<string> one = OptionText.Define("--model", "NAME", ForecastOptions.ModelHelp);
    private readonly Option<string[]> several = new("--model")
    {
        HelpName = "NAME",
        Description = $"{ForecastOptions.ModelHelp} Repeat it to compare models.",
    };
    private readonly EffortOption effort = new();

    public Option[] All => [compares ? several : one, effort.Option];

    public ModelChoice Choose(ParseResult parsed) =>
        new(compares ? effort.Apply(parsed, parsed.GetValue(several)) : effort.Apply(parsed, parsed.GetValue(one)));
}
