using System.CommandLine;
using Wattcast.Service.Hosting;

namespace Wattcast.Cli.Options;

/// <summary>The option of every command that works on a service's data.</summary>
internal sealed class DataOption
{
    public Option<string> Option { get; } =
        OptionText.Define("--data", "FOLDER", $"Where the service stores everything. Default: {DataFolder.Default}.");

    public string Read(ParseResult parsed) => parsed.GetValue(Option) ?? DataFolder.Default;
}
