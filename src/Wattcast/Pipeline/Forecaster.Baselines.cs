using Wattcast.DemandResponse.Baselines;
using Wattcast.Series;

namespace Wattcast;

// What a site would have used during demand response events.
public static partial class Forecaster
{
    /// <summary>Works out what a site would have used during events, and so what it shed.</summary>
    /// <param name="load">The readings of the events and of the weeks before.</param>
    /// <param name="events">Every event in them, on the site's clock: "2025-06-04T14:00/2025-06-04T17:00".</param>
    /// <param name="method">"10-of-10", "high-4-of-5", or "model" for the default model's forecast.</param>
    /// <param name="site">Its holidays and closed days are no like days.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>One for each event, earliest first.</returns>
    /// <exception cref="WattcastException">An event does not fit the readings, or too few come before it.</exception>
    public static IReadOnlyList<Baseline> Baselines(
        LoadSeries load,
        IEnumerable<string> events,
        string method = "10-of-10",
        Site? site = null,
        CancellationToken cancellationToken = default
    )
    {
        EventWindow[] windows = [.. events.Select(EventWindow.Parse)];
        if (windows is [])
            throw new OptionException("No event was given. Give one, such as 2025-06-04T14:00/2025-06-04T17:00.");
        var job = new ForecastJob();
        BaselineMethod[] methods =
        [
            LikeDayRule.TenOfTen,
            LikeDayRule.HighFourOfFive,
            new ModelBaseline(job.Model, job.Fit, cancellationToken),
        ];
        string names = string.Join(", ", methods.Select(one => one.Name));
        BaselineMethod chosen = Array.Find(methods, one => one.Name == method)
            ?? throw new OptionException($"There is no method \"{method}\". Use one of {names}.");

        var masked = new EventSite(At(site, load, cancellationToken), windows);
        var result = BaselineResult.Measure(masked, chosen, checkedMethods: [], checkDays: 0);
        return [.. result.Events.Select(one => new Baseline(one, result.Notices))];
    }
}
