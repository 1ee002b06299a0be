using System.CommandLine;
using Wattcast.Cli.Batches;
using Wattcast.Files;
using Wattcast.Fleets;
using Wattcast.Series;

namespace Wattcast.Cli.Options;

/// <summary>The options that make forecasts add up over a tree of meters.</summary>
internal sealed class HierarchyOptions
{
    private readonly Option<string> file = OptionText.Define(
        "--hierarchy",
        "FILE",
        "A series,parent table. Every parent is forecast too, and the levels add up. It implies --point mean."
    );
    private readonly Option<string> method = OptionText.Define(
        "--reconcile",
        "METHOD",
        "How the levels are made to add up: bottom-up, diagonal or shrink. Default: diagonal."
    );

    public IEnumerable<Option> All => [file, method];

    /// <summary>Null without --hierarchy.</summary>
    public HierarchyRun? Read(ParseResult parsed, ForecastColumns columns)
    {
        string? named = parsed.OneOf(method, "bottom-up", "diagonal", "shrink");
        if (parsed.GetValue(file) is not { } path)
            return named is null
                ? null
                : throw new OptionException("--reconcile needs a tree. Add --hierarchy FILE, a series,parent table.");
        if (string.IsNullOrWhiteSpace(path))
            throw OptionText.Wrong(file, path, "a file name such as tree.csv");
        if (!columns.HasQuantiles)
            throw new OptionException(
                "--hierarchy adds up expected values, which come from the quantiles. "
                    + "Leave out --quantiles none, in training too."
            );
        if (!columns.PointIsMean)
            throw new OptionException(
                "Medians do not add up, so --hierarchy cannot go with --point median. "
                    + "Leave --point out; q50 is the median."
            );
        return new(
            path,
            HierarchyFile.Read(path),
            named switch
            {
                "bottom-up" => Reconciliation.BottomUp,
                "shrink" => Reconciliation.Shrink,
                _ => Reconciliation.Diagonal,
            }
        );
    }

    public bool IsGiven(ParseResult parsed) => parsed.GetValue(file) is not null;
}
