using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>What a table of loads shows of its stamps, outside their own columns.</summary>
/// <param name="IsOwn">It has Wattcast's own headings, under which a time is a start.</param>
/// <param name="Preamble">The cells above its header.</param>
/// <param name="ByRegister">What a running total beside the values shows.</param>
internal sealed record TableSigns(bool IsOwn, string[] Preamble, Stamps? ByRegister);

/// <summary>Which end of an interval the stamps mark, where neither they, their heading nor the user says.</summary>
internal sealed class StampEnds(RawTable table, TableSigns signs, ReadOptions options)
{
    private const string EndCode = "stamps_mark_end",
        AssumedCode = "stamps_assumed_start";

    /// <summary>Records the decision, and tells the user of it unless it is the plain case.</summary>
    public static void Tell(RawTable table, Stamps stamps, string why, bool isGiven = false)
    {
        string text = $"A stamp marks the {(stamps == Stamps.End ? "end" : "start")} of its interval, {why}.";
        table.Decide("stamps", text);
        if (stamps == Stamps.End && !isGiven)
            table.Note(new(NoticeKind.Assumed, EndCode, text));
    }

    /// <summary>The clock with its stamps settled.</summary>
    /// <param name="clock">Of the latest file.</param>
    /// <param name="heading">Of its times. Files that share it are of one kind, and are weighed together.</param>
    public TableClock Weigh(TableClock clock, string heading)
    {
        if (signs.ByRegister is { } shown)
        {
            Tell(
                table,
                shown,
                $"since each value is the rise of the running total {(shown == Stamps.End ? "up to" : "from")} its row"
            );
            return clock with { Stamps = shown };
        }
        DaySpan[][] spans = options.IsSlice
            ? []
            :
            [
                .. table
                    .Latest.Where(series => !series.IsRunningTotal)
                    .Select(series =>
                        DaySpan.Of(series.RunsFrom(table.Lines.FirstOfFile), clock.Zone, options.Zone ?? clock.SiteZone)
                    ),
            ];
        int votes = spans.Sum(Vote);
        if (signs.IsOwn)
        {
            if (votes > 0)
                Assume("as in any table of time and load, though they run from one step after midnight to midnight");
            else
                Tell(table, Stamps.Start, "as in any table of time and load");
            return clock with { Stamps = Stamps.Start };
        }

        if (table.Clock is { } earlier && earlier.WeighedHeading == heading)
        {
            votes += earlier.EndVotes;
            table.Notices.RemoveAll(notice => notice.Code is EndCode or AssumedCode);
            table.Decisions.RemoveAll(decision => decision.Topic == "stamps");
        }
        if (votes > 0)
            Tell(
                table,
                Stamps.End,
                "since the rows start one step after midnight, and end at midnight or cover a stated period"
            );
        else if (table.Latest.All(series => series.IsRunningTotal))
            table.Decide("stamps", "A stamp is the moment at which the running total was read.");
        else if (spans.Any(OpensLate))
            Assume("though the first is one step after midnight, as an end would be", isWarning: true);
        else
            Assume("since nothing says otherwise");
        return clock with
        {
            Stamps = votes > 0 ? Stamps.End : Stamps.Start,
            WeighedHeading = heading,
            EndVotes = votes,
        };
    }

    private static bool OpensLate(DaySpan[] clocks) =>
        clocks.Any(span => span.OpensOneStepLate) && !clocks.Any(span => span.OpensAtMidnight);

    // 1 for ends, -1 for starts. Hours from midnight UTC run from 01:00 in Paris, so midnight on either clock wins.
    private int Vote(DaySpan[] clocks) =>
        clocks.Any(span => span.OpensAtMidnight) ? -1
        : clocks.Any(span => span.OpensOneStepLate && (span.ClosesAtMidnight || signs.Preamble.Any(span.IsStatedIn)))
            ? 1
        : 0;

    private void Assume(string why, bool isWarning = false)
    {
        string text = $"Stamps were taken as the starts of their intervals, {why}.";
        var notice = new Notice(NoticeKind.Assumed, AssumedCode, text, isWarning: isWarning);
        table.Decide("stamps", notice);
        table.Note(notice);
    }
}
