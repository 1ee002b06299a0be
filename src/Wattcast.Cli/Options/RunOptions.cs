using System.CommandLine;
using Wattcast.Models;

namespace Wattcast.Cli.Options;

/// <summary>The threads and the seed of a command that fits models.</summary>
internal sealed class RunOptions
{
    private const int MostThreads = 1024;
    private const string ThreadsName = "--threads";

    private readonly Option<string> threads = OptionText.Define(
        ThreadsName,
        "N",
        "How many threads to use. It never changes a result. Default: one for each core."
    );
    private readonly Option<string> seed = OptionText.Define("--seed", "N", "Seeds every random choice. Default: 0.");

    public IEnumerable<Option> All => [threads, seed];

    /// <summary>For any command, whether or not it has the option.</summary>
    public static int Threads(ParseResult parsed) =>
        parsed
            .CommandResult.Command.Options.OfType<Option<string>>()
            .Where(option => option.Name == ThreadsName)
            .Select(option => parsed.Whole(option, 1, MostThreads))
            .FirstOrDefault()
        ?? Environment.ProcessorCount;

    public FitOptions Read(ParseResult parsed) =>
        new() { Seed = parsed.Whole(seed, 0, int.MaxValue) ?? 0, Threads = Threads(parsed) };
}
