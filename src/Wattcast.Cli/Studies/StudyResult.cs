using Wattcast.Reports.Pages;
using Wattcast.Series;

namespace Wattcast.Cli.Studies;

/// <summary>A column of a table.</summary>
/// <param name="Key">Its name in CSV and JSON.</param>
/// <param name="Heading">Its name for people, with any unit.</param>
internal sealed record Measure(string Key, string Heading);

/// <summary>
/// A model's or a case's errors, by measure. <paramref name="Published"/> is NaN, or stops short, where the paper has
/// none.
/// </summary>
internal sealed record StudyRow(string Name, double[] Ours, double[] Published)
{
    public double PublishedAt(int measure) => measure < Published.Length ? Published[measure] : double.NaN;
}

/// <summary>
/// One of a paper's tables, with our errors beside its own. <paramref name="Key"/> names it in CSV and JSON.
/// </summary>
internal sealed record StudyTable(string Key, string Title, Measure[] Measures, StudyRow[] Rows)
{
    /// <summary>What a reader must know, such as that training was shortened.</summary>
    public string? Remark { get; init; }

    public bool IsPublished(int measure) => Rows.Any(row => !double.IsNaN(row.PublishedAt(measure)));
}

/// <param name="Protocol">How the readings were split, in a sentence or two.</param>
/// <param name="Tables">The paper's main table comes first.</param>
/// <param name="Predictions">The test predictions of the paper's models.</param>
internal sealed record StudyResult(
    string Protocol,
    IReadOnlyList<StudyTable> Tables,
    IReadOnlyList<Predictions> Predictions
)
{
    /// <summary>The measure of the main table that a report ranks the models by, and its name in a sentence.</summary>
    public required (int Measure, string Name) Headline { get; init; }

    /// <summary>Draws the paper's figures. It is called only for a report.</summary>
    public required Func<IReadOnlyList<Block>> Figures { get; init; }

    /// <summary>Those of the study itself; the series and the models have their own.</summary>
    public IReadOnlyList<Notice> Notices { get; init; } = [];
}

/// <summary>A paper's model, and the errors that it published for it.</summary>
internal sealed record PaperRow(Entrant Entrant, params double[] Published)
{
    public PaperRow(string name, string spec, params double[] published)
        : this(new Entrant(name, spec), published) { }

    /// <summary>A row for each result, with the published errors of the same name.</summary>
    public static StudyRow[] Beside(
        IEnumerable<PaperRow> paper,
        IEnumerable<Predictions> results,
        Func<Predictions, double[]> score
    ) =>
        [
            .. results.Select(result => new StudyRow(
                result.Name,
                score(result),
                paper.FirstOrDefault(row => row.Entrant.Name == result.Name)?.Published ?? []
            )),
        ];
}
