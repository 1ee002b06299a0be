using System.CommandLine;
using Wattcast.Models;

namespace Wattcast.Cli.Options;

/// <summary>The threads and the seed of a command that fits models.</summary>
internal sealed class RunOptions
{
    private const int MostThreads = 1024;

    private readonly Option<string> threads = OptionText.Define(
        "--threads",
        "N",
        "How many threads to use. It never changes a result. Default: one for each core."
    );
    private readonly Option<string> seed = OptionText.Define("--seed", "N", "Seeds every random choice. Default: 0.");

    public IEnumerable<Option> All => [threads, seed];

    public FitOptions Read(ParseResult parsed) =>
        new()
        {
            Seed = parsed.Whole(seed, 0, int.MaxValue) ?? 0,
            Threads = parsed.Whole(threads, 1, MostThreads) ?? Environment.ProcessorCount,
        };
}
