using Wattcast.Series;
using static System.FormattableString;

namespace Wattcast.Preparation;

/// <summary>What is wrong with some readings. Stretches count from the first of those readings.</summary>
internal sealed class Faults
{
    private const int TimesNamed = 3;
    private const int DaysUntilBelieved = 7;

    private readonly List<Stretch> gaps,
        spikes,
        dropouts,
        stuck;
    private readonly Stretch? believed;

    public Faults(ReadOnlySpan<double> readings, TimeGrid grid)
    {
        gaps = Stretch.Missing(readings);
        (spikes, dropouts) = SpikeFinder.Find(readings, grid);
        stuck = StuckFinder.Find(readings, grid);
        if (
            stuck.Count > 0
            && stuck[^1].End == readings.Length
            && stuck[^1].Length > DaysUntilBelieved * grid.StepsPerDay
        )
        {
            believed = stuck[^1];
            stuck.RemoveAt(stuck.Count - 1);
        }
    }

    /// <summary>The readings that no model should learn from.</summary>
    public IEnumerable<Stretch> Suspect => spikes.Concat(dropouts).Concat(stuck);

    public IEnumerable<Notice> Describe(double[] readings, TimeGrid grid)
    {
        string When(Stretch run) =>
            TimeText.Short(grid.Zoned(run.Start))
            + (run.Length > 1 ? $" to {TimeText.Short(grid.Zoned(run.End))}" : "");
        string WithValue(Stretch run) => Invariant($"{readings[run.Start]:G7} at {When(run)}");
        string HeldValue(Stretch run) => Invariant($"{readings[run.Start]:G7} from {When(run)}");

        if (gaps.Count > 0)
        {
            string where = gaps.Count == 1 ? "at" : Invariant($"in {gaps.Count:N0} gaps, the longest at");
            yield return new(
                NoticeKind.Gap,
                $"{Readings(gaps)} missing {where} {When(gaps.MaxBy(gap => gap.Length))}. Estimates stand in, and are never scored."
            );
        }
        if (dropouts.Count > 0)
            yield return new(
                NoticeKind.Gap,
                $"{Readings(dropouts)} zero on a meter that is otherwise far from zero, and taken as missing: {Latest(dropouts, When)}."
            );
        if (spikes.Count > 0)
            yield return new(
                NoticeKind.Spike,
                $"{Readings(spikes)} far outside the meter's range, and left out: {Latest(spikes, WithValue)}.",
                IsWarning: true
            );
        if (stuck.Count > 0)
            yield return new(
                NoticeKind.Stuck,
                $"The meter looks stuck or dead, and these readings are left out: {Latest(stuck, HeldValue)}.",
                IsWarning: true
            );
        if (believed is { } run)
            yield return new(
                NoticeKind.Stuck,
                $"The meter has read {HeldValue(run)}. After a week of that it is taken as real; if the meter is dead, remove those rows.",
                IsWarning: true
            );
    }

    private static string Readings(List<Stretch> runs) =>
        runs.Sum(run => run.Length) is var count and not 1 ? Invariant($"{count:N0} readings are") : "1 reading is";

    private static string Latest(List<Stretch> runs, Func<Stretch, string> describe) =>
        string.Join("; ", runs.TakeLast(TimesNamed).Select(describe))
        + (runs.Count > TimesNamed ? Invariant($"; and {runs.Count - TimesNamed:N0} earlier") : "");
}
