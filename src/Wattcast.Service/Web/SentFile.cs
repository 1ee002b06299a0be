using NodaTime;
using Wattcast.Files;
using Wattcast.Reports;
using Wattcast.Reports.Charts;
using Wattcast.Reports.Pages;
using Wattcast.Series;
using Wattcast.Service.Sql;
using Words = Wattcast.Reports.Words;

namespace Wattcast.Service.Web;

/// <summary>A file as it was read, for its sender to confirm.</summary>
/// <param name="Series">Those that can be used; at least one.</param>
/// <param name="Decisions">How it was read.</param>
/// <param name="Notices">What was repaired or assumed, and which series were left out.</param>
internal sealed record SentFile(
    IReadOnlyList<LoadSeries> Series,
    IReadOnlyList<Decision> Decisions,
    IReadOnlyList<Notice> Notices
)
{
    private const int MostSeries = 500,
        MostListed = 20,
        MostOverwrites = 8;
    private const string Title = "Check how it was read";

    public static SentFile Of(LoadTable table)
    {
        if (table.Names.Count > MostSeries)
            throw new WattcastException(
                $"The file holds {Words.Fixed(table.Names.Count, 0)} series, and this page takes {MostSeries}. "
                    + "Name one with --load, or use the API."
            );
        List<LoadSeries> series = [];
        List<Notice> notices = [.. table.Notices];
        foreach ((int index, string name) in table.Names.Index())
        {
            try
            {
                series.Add(table.Series(index));
                notices.AddRange(
                    series[^1]
                        .Notices.Select(notice =>
                            table.Names.Count == 1 ? notice : notice with { Message = $"{name}: {notice.Message}" }
                        )
                );
            }
            catch (WattcastException failure) when (series.Count > 0 || index < table.Names.Count - 1)
            {
                notices.Add(
                    new(
                        NoticeKind.Input,
                        "series_unreadable",
                        $"{name} is left out: {failure.Message}",
                        [("series", name)],
                        isWarning: true
                    )
                );
            }
        }
        return new(
            series,
            [
                .. table.Decisions.Select(decision => new Decision(
                    decision.Topic,
                    FileChoices.Reword(decision.TextBy(Cures.Text))
                )),
            ],
            notices
        );
    }

    public Section Preview()
    {
        LoadSeries first = Series[0];
        var chart = new Chart(
            Series.Count == 1 ? first.Name : $"{first.Name}, the first of {Series.Count}",
            LoadCharts.TimeAxis(first.Grid),
            LoadCharts.LoadAxis(first),
            [LoadCharts.Readings(first, 0, first.Count)]
        );
        Decision[] decisions =
        [
            .. Decisions,
            new(
                "inputs",
                first.Inputs.Count == 0 ? "None." : $"{string.Join(", ", first.Inputs.Select(input => input.Name))}."
            ),
        ];
        ReportTable how = ReportTable.Of(
            decisions,
            (Column.Text("What"), decision => char.ToUpperInvariant(decision.Topic[0]) + decision.Topic[1..]),
            (Column.Text("How it was read"), decision => decision.Text)
        );
        return new(Title, [Series.Count == 1 ? Facts(first) : List(), chart, how, .. Reworded(Notices)]);
    }

    /// <summary>Of more readings for a series that is there.</summary>
    public static Section Preview(Upload upload, UploadEffect effect, IReadOnlyList<Notice> notices, SeriesSetup setup)
    {
        DateTimeZone zone = setup.Zone;
        string span = upload.Sent is [var first, ..]
            ? $", from {Show.Time(first.Time, zone)} to {Show.Time(upload.Sent[^1].Time, zone)} ({zone.Id})"
            : "";
        return new(
            Title,
            [
                new Prose($"It holds {Words.Count(upload.Sent.Count, "reading")}{span}."),
                .. Remarks(effect),
                .. Overwrites(effect, setup),
                .. Reworded(notices),
            ]
        );
    }

    private static IEnumerable<Block> Remarks(UploadEffect effect)
    {
        if (effect.Waiting > 0)
            yield return new Prose(
                $"Parts of {Words.Count(effect.Waiting, "interval")} will be kept until the rest arrives."
            );
        foreach ((string input, List<Overwrite> changes) in effect.Inputs)
        {
            int replaced = changes.Count(change => !change.IsNew);
            if (replaced > 0)
                yield return new Prose($"It will overwrite {Words.Count(replaced, "stored value")} of {input}.");
        }
    }

    private static IEnumerable<Block> Overwrites(UploadEffect effect, SeriesSetup setup)
    {
        List<Overwrite> changes = effect.Readings;
        List<Overwrite> replaced = changes.FindAll(change => !change.IsNew);
        yield return new KeyFigures([
            new("New", Words.Fixed(changes.Count - replaced.Count, 0), "times that have no reading yet"),
            new("Overwritten", Words.Fixed(replaced.Count, 0), "stored readings that will change"),
            new("Unchanged", Words.Fixed(effect.Whole - changes.Count, 0), "stored already"),
        ]);
        if (replaced is [])
            yield break;
        double scale = replaced.Max(change => Math.Max(Math.Abs(change.Old), Math.Abs(change.New)));
        yield return ReportTable.Of(
            replaced
                .OrderByDescending(change => Math.Abs(change.New - change.Old))
                .Take(MostOverwrites)
                .OrderBy(change => change.Time),
            (Column.Text("Time"), change => Show.Time(change.Time, setup.Zone)),
            (Column.Number(Words.WithUnit("Stored", setup.Unit)), change => Words.Number(change.Old, scale)),
            (Column.Number("In the file"), change => Words.Number(change.New, scale))
        ) with
        {
            Title = "What will be overwritten",
            Caption = replaced.Count > MostOverwrites ? $"The {MostOverwrites} largest changes." : null,
        };
    }

    private static Block[] Reworded(IReadOnlyList<Notice> notices) =>
        notices.Count == 0
            ? []
            : [new NoticeList([.. notices.Select(notice => Cures.Reword(notice, FileChoices.Reword))])];

    private static KeyFigures Facts(LoadSeries load) =>
        new([
            new("Span", Words.Count((long)Math.Round(load.Count * load.Step.TotalDays), "day"), Span(load)),
            new("Step", TimeText.Length(load.Step), load.Zone.Id),
            new("Unit", Unit(load), load.Unit.IsEnergy ? "energy in each interval" : "taken as mean power"),
            new("Gaps", Gaps(load), $"of {Words.Count(load.Count, "interval")} are missing"),
        ]);

    private ReportTable List() =>
        ReportTable.Of(
            Series.Take(MostListed),
            (Column.Text("Series"), load => load.Name),
            (Column.Text("Span"), Span),
            (Column.Number("Step"), load => TimeText.Length(load.Step)),
            (Column.Number("Unit"), Unit),
            (Column.Number("Gaps"), Gaps)
        ) with
        {
            Caption =
                $"{(Series.Count > MostListed ? $"The first {MostListed} of {Series.Count}. " : "")}To take "
                + "only one, give its name as “Load column” above.",
        };

    private static string Span(LoadSeries load) => Words.Days(load.TimeAt(0).Date, load.TimeAt(load.Count - 1).Date);

    private static string Unit(LoadSeries load) => load.Unit == LoadUnit.None ? "Not given" : load.Unit.Symbol;

    private static string Gaps(LoadSeries load) => Words.Fixed(load.Values.Count(double.NaN), 0);
}
