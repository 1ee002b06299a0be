using Wattcast.Series;

namespace Wattcast.Evaluation;

/// <summary>
/// The notices of a backtest: all those from before it starts, and only the first few of each kind that its origins
/// add.
/// </summary>
internal sealed class NoticeDigest(IEnumerable<Notice> opening)
{
    private const int MostOfAKind = 2;

    private readonly List<Notice> opening = [.. opening.Distinct()];
    private readonly List<Notice> later = [];
    private Notice? leftOut;

    public IReadOnlyList<Notice> Notices => leftOut is null ? [.. opening, .. later] : [.. opening, .. later, leftOut];

    public void Add(IEnumerable<Notice> notices)
    {
        foreach (Notice notice in notices.Where(notice => !opening.Contains(notice) && !later.Contains(notice)))
        {
            if (later.Count(other => other.Kind == notice.Kind && other.IsWarning == notice.IsWarning) < MostOfAKind)
                later.Add(notice);
            else
                leftOut ??= new(
                    notice.Kind,
                    "notices_left_out",
                    "Later forecasts drew more notices like these, which are left out."
                );
        }
    }
}
