using NodaTime;
using Wattcast.Series;

namespace Wattcast.Cli.Studies;

/// <summary>
/// A paper's calendar. Each date is a local midnight, and <paramref name="End"/> is the one that ends its data.
/// </summary>
internal sealed record PaperDates(
    LocalDate Start,
    LocalDate TrainUntil,
    LocalDate TestFrom,
    LocalDate TestUntil,
    LocalDate End
);

/// <summary>Training on the hours before <paramref name="TrainUntil"/>, and a test on later ones.</summary>
internal sealed record TimeSplit(LoadSeries Load, int TrainUntil, int TestFrom, int TestUntil)
{
    public IReadOnlyList<Notice> Notices { get; private init; } = [];

    public static TimeSplit ByShare(LoadSeries load, double trainingShare)
    {
        int cut = (int)Math.Round(trainingShare * load.Count);
        return new(load, cut, cut, load.Count);
    }

    /// <summary>
    /// By the paper's dates if the series spans them, to within a day, and otherwise by the same shares.
    /// </summary>
    public static TimeSplit Like(PaperDates paper, LoadSeries load)
    {
        int At(LocalDate date) => load.Grid.IndexFrom(date.AtMidnight());
        if (At(paper.Start.PlusDays(1)) >= 0 && At(paper.End.PlusDays(-1)) <= load.Count)
            return new(load, At(paper.TrainUntil), At(paper.TestFrom), Math.Min(load.Count, At(paper.TestUntil)));
        double share =
            (double)Period.DaysBetween(paper.Start, paper.TrainUntil) / Period.DaysBetween(paper.Start, paper.End);
        return ByShare(load, share) with
        {
            Notices =
            [
                new(
                    NoticeKind.Assumed,
                    "study_dates_moved",
                    $"The readings do not span the paper's dates, {Words.Date(paper.Start)} to "
                        + $"{Words.Date(paper.End.PlusDays(-1))}, "
                        + $"so the first {Words.Percent(100 * share, 0)} train and the rest test.",
                    [("training_share", share)]
                ),
            ],
        };
    }

    /// <summary>The paper's models, then persistence and auto, on a forecast every hour.</summary>
    public IEnumerable<Trial> Trials(IEnumerable<Entrant> entrants, int hours)
    {
        TestPoints points = Points(hours);
        return entrants
            .Concat([Entrant.Persistence, Entrant.Auto])
            .Select(entrant => new Trial(entrant, TrainUntil, points));
    }

    public TestPoints Points(int hours) => TestPoints.Between(TestFrom, TestUntil, hours);

    public override string ToString() =>
        $"Trained on {Days(0, TrainUntil)}, and tested on {Days(TestFrom, TestUntil)}.";

    private string Days(int first, int end) =>
        $"{Words.Date(Load.TimeAt(first).Date)} to {Words.Date(Load.TimeAt(end - 1).Date)}";
}
