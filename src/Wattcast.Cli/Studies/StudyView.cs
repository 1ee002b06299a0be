using Spectre.Console;
using Spectre.Console.Rendering;
using Wattcast.Cli.Terminal;

namespace Wattcast.Cli.Studies;

/// <summary>A study's tables as people read them: each of our columns, then the paper's.</summary>
internal static class StudyView
{
    public static IRenderable Draw(StudyOutput output) => new Rows(Parts(output));

    public static string Caption(Study study, StudyTable table) =>
        (
            Enumerable.Range(0, table.Measures.Length).Any(table.IsPublished)
                ? $"\"Paper\" is as published, on {study.PaperData}. {table.Remark}"
                : table.Remark ?? ""
        ).TrimEnd();

    public static string[] Headings(StudyTable table) =>
        ["Model", .. Paired(table, measure => table.Measures[measure].Heading, _ => "Paper")];

    public static IEnumerable<string[]> Cells(StudyTable table) =>
        table.Rows.Select(
            string[] (row) =>
                [
                    row.Name,
                    .. Paired(
                        table,
                        measure => Words.Number(row.Ours[measure], Least(table, other => other.Ours[measure])),
                        measure =>
                            double.IsNaN(row.PublishedAt(measure))
                                ? ""
                                : Words.Fixed(row.PublishedAt(measure), Decimals(table, measure))
                    ),
                ]
        );

    private static IEnumerable<IRenderable> Parts(StudyOutput output) =>
        [
            Look.Gap,
            Look.Title(output.Load.Name, $"{output.Study.Name}, after {output.Study.Paper}"),
            Look.Remark(output.Result.Protocol),
            .. output.Result.Tables.SelectMany(
                IEnumerable<IRenderable> (table) =>
                    [
                        Look.Gap,
                        new Text(table.Title, Look.Strong),
                        Look.Table(Headings(table), Cells(table)),
                        Look.Remark(Caption(output.Study, table)),
                    ]
            ),
        ];

    private static IEnumerable<string> Paired(StudyTable table, Func<int, string> ours, Func<int, string> published) =>
        Enumerable
            .Range(0, table.Measures.Length)
            .SelectMany(
                IEnumerable<string> (measure) =>
                    table.IsPublished(measure) ? [ours(measure), published(measure)] : [ours(measure)]
            );

    /// <summary>As many as the paper gives in that column.</summary>
    private static int Decimals(StudyTable table, int measure) =>
        table.Rows.Select(row => row.PublishedAt(measure)).Where(double.IsFinite).Max(value => ((decimal)value).Scale);

    private static double Least(StudyTable table, Func<StudyRow, double> value) =>
        table.Rows.Select(value).Where(error => error > 0).DefaultIfEmpty().Min();
}
