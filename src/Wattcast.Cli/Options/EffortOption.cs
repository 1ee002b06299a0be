using System.CommandLine;
using Wattcast.Catalogue;
using Wattcast.Series;

namespace Wattcast.Cli.Options;

/// <summary>--effort, which is short for auto's option of that name.</summary>
internal sealed class EffortOption
{
    private const string Key = "effort",
        Normal = "normal";

    public Option<string> Option { get; } =
        OptionText.Define(
            "--effort",
            "fast|normal|best",
            "How hard auto works. fast does not train; best takes minutes, and may gain little. Default: normal."
        );

    /// <summary>What --model names, with the effort given to auto.</summary>
    public string[] Apply(ParseResult parsed, params string?[]? given)
    {
        string[] names = [.. (given ?? []).OfType<string>().DefaultIfEmpty(ForecastOptions.DefaultModel)];
        if (parsed.OneOf(Option, Normal, "fast", "best") is not { } effort)
            return names;
        return Array.Exists(names, IsAuto)
            ? Array.ConvertAll(names, name => IsAuto(name) ? With(name, effort) : name)
            : throw new OptionException(
                $"--effort applies to auto only, as it is trained, and not to {string.Join(" or ", names)}. "
                    + "Leave it out."
            );
    }

    private static bool IsAuto(string name) =>
        !ModelChoice.IsFile(name) && ModelSpec.Parse(name).Name == ForecastOptions.DefaultModel;

    private static string With(string name, string effort)
    {
        var spec = ModelSpec.Parse(name);
        if (spec.Options.TryGetValue(Key, out string? own))
            return own == effort
                ? name
                : throw new OptionException($"--effort {effort} and --model {name} disagree. Keep one.");
        return effort == Normal
            ? name
            : (spec with { Options = new Dictionary<string, string>(spec.Options) { [Key] = effort } }).ToString();
    }
}
