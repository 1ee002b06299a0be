using Wattcast.Reports;
using Wattcast.Reports.Pages;
using Wattcast.Series;

namespace Wattcast.Cli.Studies;

/// <summary>A study as a page: which model won, the tables, the paper's figures, and the models' options.</summary>
internal sealed class StudyReport(Study study)
{
    private const int MostSeries = 12;

    private readonly List<string> leads = [];
    private readonly List<Section> sections = [];
    private int count;

    /// <summary>Keeps what is drawn of it, and none of its predictions.</summary>
    public void Add(StudyOutput output, IEnumerable<Notice> tableNotices, bool isOneOfMany)
    {
        if (++count > MostSeries)
            return;
        StudyResult result = output.Result;
        string prefix = isOneOfMany ? $"{output.Load.Name}: " : "";
        leads.Add(prefix + Verdict(result));
        leads.AddRange(result.Notices.Where(notice => notice.IsWarning).Select(notice => prefix + Cures.Text(notice)));
        sections.AddRange(
            new Section(
                $"{prefix}Our errors beside the paper's",
                [new Prose(result.Protocol), .. result.Tables.Select(Table)]
            ),
            new Section($"{prefix}The paper's figures, on these readings", result.Figures()),
            new Section(
                $"{prefix}Models",
                [new Code(string.Join('\n', result.Predictions.Select(one => one.Trial.Entrant.Spec)))]
            ),
            new Section($"{prefix}What was repaired or assumed", [new NoticeList([.. tableNotices, .. output.Notices])])
        );
    }

    public Report ToReport() =>
        new($"The {study.Name} study")
        {
            Subtitle = $"After {study.Paper}. Published errors are on {study.PaperData}.",
            Lead =
                count > MostSeries
                    ? [.. leads, $"Only the first {MostSeries} of {Words.Fixed(count, 0)} series are shown."]
                    : leads,
            Sections = sections,
        };

    private static string Verdict(StudyResult result)
    {
        (StudyTable table, (int measure, string name)) = (result.Tables[0], result.Headline);
        string Show(StudyRow row) => Words.Number(row.Ours[measure], row.Ours[measure]);
        ILookup<bool, StudyRow> isPapers = table
            .Rows.Where(row => !double.IsNaN(row.Ours[measure]))
            .ToLookup(row => result.Predictions.Any(one => one.Name == row.Name));
        return isPapers[true].MinBy(row => row.Ours[measure]) is { } best
            ? $"Of the paper's models, {best.Name} did best here: its {name} is {Show(best)}, against "
                + string.Join(" and ", isPapers[false].Select(row => $"{Show(row)} for {row.Name}"))
                + "."
            : $"The {name} cannot be worked out for these readings.";
    }

    private ReportTable Table(StudyTable table) =>
        new(
            [.. StudyView.Headings(table).Select((heading, index) => new Column(heading, IsNumber: index > 0))],
            [.. StudyView.Cells(table)]
        )
        {
            Title = table.Title,
            Caption = StudyView.Caption(study, table),
        };
}
