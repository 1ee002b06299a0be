namespace Wattcast.Reports.Pages;

/// <summary>
/// Keeps a report on any number of series bounded: the first few in full, and a row of a table for more.
/// </summary>
internal sealed class SeriesPages(IReadOnlyList<Column> columns)
{
    public const int MostInFull = 3;
    private const int MostRows = 100;

    private readonly List<(string Name, Report Page)> pages = [];
    private readonly List<IReadOnlyList<string>> rows = [];

    public IReadOnlyList<Column> Columns => columns;

    public int Count { get; private set; }

    /// <param name="row">Its first cell is the name of the series.</param>
    /// <param name="page">Called only for the first few.</param>
    public void Add(Func<IReadOnlyList<string>> row, Func<Report> page)
    {
        if (++Count <= MostRows)
            rows.Add(row());
        if (Count <= MostInFull)
            pages.Add((rows[^1][0], page()));
    }

    /// <summary>A lone series' own page; or else the cover, then the table, then the pages.</summary>
    public Report Build(Report cover)
    {
        if (Count == 1 && cover.Sections is [])
            return pages[0].Page;
        string listed =
            Count > MostRows
                ? $"These are the first {Words.Fixed(MostRows, 0)} of {Words.Fixed(Count, 0)} series. "
                : "";
        string shown =
            Count > MostInFull
                ? $"The first {MostInFull} follow in full. --load NAME gives the report of any other."
                : "";
        return cover with
        {
            Sections =
            [
                .. cover.Sections,
                new("Series", [new ReportTable(columns, rows) { Caption = listed + shown }]),
                .. pages.SelectMany(Chapter),
            ],
        };
    }

    private static IEnumerable<Section> Chapter((string Name, Report Page) series) =>
        [
            new(
                series.Name,
                [.. series.Page.Lead.Select(text => new Prose(text)), new KeyFigures(series.Page.Figures)]
            ),
            .. series.Page.Sections.Select(section => section with { Title = $"{series.Name}: {section.Title}" }),
        ];
}
