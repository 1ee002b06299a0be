using System.CommandLine;
using Wattcast.Cli.Results;
using Wattcast.Cli.Shell;
using Wattcast.Series;

namespace Wattcast.Cli.Options;

/// <summary>The options of every command that has results.</summary>
/// <param name="contents">What the file holds, for help.</param>
/// <param name="hasReport">Whether the command takes --report.</param>
internal sealed class OutputOptions(string contents, bool hasReport = false)
{
    private readonly Option<string> file = OptionText.Define(
        "--out",
        "FILE",
        $"Write {contents} to a .csv, .json or .parquet file, whole or not at all."
    );
    private readonly Option<string> report = OptionText.Define(
        "--report",
        "FILE.html",
        "Also write a report with charts: one file that opens offline."
    );
    private readonly Option<bool> json = new("--json") { Description = "Print the results and their notices as JSON." };

    public IEnumerable<Option> All => hasReport ? [file, report, json] : [file, json];

    /// <summary>Fails now, before the work, if the file could not be written.</summary>
    public Destination Open(ParseResult parsed, Input input, Session session)
    {
        string? path = PathOf(file, "forecast.csv"),
            reportPath = hasReport ? PathOf(report, "report.html") : null;
        if (reportPath is not null && Path.GetExtension(reportPath).ToUpperInvariant() is not (".HTML" or ".HTM"))
            throw OptionText.Wrong(report, reportPath, "a file name that ends in .html");
        if (path is not null && reportPath is not null && Resolve(path) == Resolve(reportPath))
            throw new OptionException($"--out and --report both name {path}. Give each a file of its own.");
        return new Destination(path, parsed.GetValue(json), session, reportPath);

        string? PathOf(Option<string> option, string example)
        {
            string? named = parsed.GetValue(option);
            if (named is not null && string.IsNullOrWhiteSpace(named))
                throw OptionText.Wrong(option, named, $"a file name such as {example}");
            if (
                named is not null
                && input.Paths.Concat(input.OtherPaths).Any(source => Resolve(source) == Resolve(named))
            )
                throw new OptionException($"{option.Name} {named} would overwrite the readings. Give another name.");
            if (
                named is not null
                && input.Paths.Any(source =>
                    Path.TrimEndingDirectorySeparator(Resolve(source)) == Path.GetDirectoryName(Resolve(named))
                )
            )
                throw new OptionException(
                    $"{option.Name} {named} is in the folder of readings, where it would be taken for a meter. "
                        + "Write it elsewhere."
                );
            return named;
        }
    }

    private static string Resolve(string path)
    {
        var named = new FileInfo(path);
        string full = (named.LinkTarget is null ? null : named.ResolveLinkTarget(returnFinalTarget: true))?.FullName
            ?? named.FullName;
        return OperatingSystem.IsLinux() ? full : full.ToUpperInvariant();
    }
}
