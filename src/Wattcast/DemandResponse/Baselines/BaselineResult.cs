using Wattcast.Preparation;
using Wattcast.Series;

namespace Wattcast.DemandResponse.Baselines;

/// <summary>
/// A method's error at the events' hours on days with no event, in percent of the load. A bias above zero overstates
/// what was shed.
/// </summary>
internal sealed record MethodError(string Method, int Days, double Wape, double Bias);

/// <summary>A site's events by one method, and how far each method can be trusted there.</summary>
internal sealed record BaselineResult(
    LoadSeries Load,
    string Method,
    IReadOnlyList<EventBaseline> Events,
    IReadOnlyList<MethodError> Errors,
    IReadOnlyList<Notice> Notices
)
{
    public double Shed => Events.Select(one => one.Shed).Where(double.IsFinite).DefaultIfEmpty(double.NaN).Sum();

    /// <param name="site">The readings and the events.</param>
    /// <param name="method">Makes the baselines.</param>
    /// <param name="checkedMethods">Each is tried on days with no event.</param>
    /// <param name="checkDays">How many such days before each event.</param>
    public static BaselineResult Measure(
        EventSite site,
        BaselineMethod method,
        IEnumerable<BaselineMethod> checkedMethods,
        int checkDays
    )
    {
        EventBaseline[] events = method.Estimate(site, site.Events);
        List<Notice> notices =
        [
            .. site.Load.Notices,
            .. site.Notices,
            .. events.SelectMany(one => one.Notices),
            .. events
                .Where(one => one.Actual.Any(double.IsNaN))
                .Select(one => new Notice(
                    NoticeKind.Gap,
                    "event_has_gap",
                    $"Readings are missing in {site.Describe(one.Span)}. "
                        + "Those intervals have no reduction, and count in no total.",
                    [("start", site.Grid.Zoned(one.Span.Start))],
                    isWarning: true
                )),
        ];
        // Weekend days are scarce, so the search reaches a week further for each day wanted.
        int lookBack = LikeDayRule.UsualLookBack + 7 * checkDays;
        MarketCalendar market = (method as LikeDayRule)?.Market ?? MarketCalendar.Caiso;
        Stretch[] quiet =
        [
            .. site
                .Events.SelectMany(span => site.LikeDays(span, market, lookBack, []).Take(checkDays), site.Earlier)
                .Distinct()
                .OrderBy(span => span.Start),
        ];
        MethodError[] errors =
            checkDays == 0 ? [] : [.. checkedMethods.Select(one => Check(one, site, quiet, notices))];
        return new(site.Load, method.Name, events, errors, [.. notices.Distinct()]);
    }

    /// <summary>A method's error on spans with no event. If it fails, a notice is added.</summary>
    public static MethodError Check(BaselineMethod method, EventSite site, Stretch[] quiet, List<Notice> notices)
    {
        Stretch[] spans = Array.FindAll(quiet, span => method.CanBeChecked(site, span));
        EventBaseline[] trials = [];
        try
        {
            trials = spans is [] ? [] : method.Estimate(site, spans);
        }
        catch (WattcastException failure) when (failure is not OptionException)
        {
            notices.Add(
                new(
                    NoticeKind.Fallback,
                    "method_not_checked",
                    $"The method {method.Name} could not be checked on days with no event. {failure.Message}",
                    [("method", method.Name), ("cause", failure.Message)]
                )
            );
        }
        double[] errors = [.. trials.SelectMany(trial => trial.Reduction).Where(double.IsFinite)];
        double load = trials.SelectMany(trial => trial.Actual).Where(double.IsFinite).Sum(Math.Abs),
            percent = load > 0 ? 100 / load : double.NaN;
        return new(
            method.Name,
            trials.DistinctBy(trial => site.Grid.Clock(trial.Span.Start).Day).Count(),
            percent * errors.Sum(Math.Abs),
            percent * errors.Sum()
        );
    }
}
