using Wattcast.Cli.Shell;
using Wattcast.Reports;
using Wattcast.Series;

namespace Wattcast.Cli.Batches;

/// <summary>
/// Prints the notices of many series: the first few of each sort, and at the end how many more there were.
/// </summary>
internal sealed class FleetNotices(Messages messages)
{
    private const int MostOfASort = 5;
    private const int TellingWords = 4;

    private readonly OrderedDictionary<(NoticeKind, bool, string), (int Count, string Series, Notice Notice)> sorts =
    [];

    public void Tell(string series, IEnumerable<Notice> notices)
    {
        foreach (Notice notice in notices)
        {
            // Notices of one sort start with the same words, but for names and numbers.
            var sort = (
                notice.Kind,
                notice.IsWarning,
                string.Join(
                    ' ',
                    notice
                        .Message.Replace($"\"{series}\"", "", StringComparison.Ordinal)
                        .Split(' ')
                        .Where(word => word.All(char.IsLetter))
                        .Take(TellingWords)
                )
            );
            int count = sorts.GetValueOrDefault(sort).Count + 1;
            sorts[sort] = (count, series, notice);
            if (count <= MostOfASort)
                messages.Tell([notice], series);
        }
    }

    public void Finish()
    {
        foreach ((int count, string series, Notice last) in sorts.Values.Where(sort => sort.Count > MostOfASort))
        {
            string more =
                count == MostOfASort + 1
                    ? ""
                    : $" ({Words.Fixed(count - MostOfASort - 1, 0)} more like this are not shown; --json, "
                        + "on forecast or backtest, has them all.)";
            messages.Tell([Cures.Reword(last, text => text + more)], series);
        }
        sorts.Clear();
    }
}
