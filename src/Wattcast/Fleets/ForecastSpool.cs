using Wattcast.Archives;
using Wattcast.Evaluation;
using Wattcast.Series;
using Wattcast.Series.Peaks;

namespace Wattcast.Fleets;

/// <summary>Where a forecast was put, with the grid that it counts on.</summary>
internal readonly record struct SpooledForecast(Spool.Place Place, TimeGrid Grid);

/// <summary>Keeps a hierarchy's forecasts out of memory until they are reconciled. They all have quantiles.</summary>
/// <param name="keepsPaths">
/// Whether to keep the error paths, which only <see cref="Reconciliation.Shrink"/> reads.
/// </param>
/// <param name="spool">Where they go. It is disposed with this.</param>
internal sealed class ForecastSpool(bool keepsPaths, Spool spool) : IDisposable
{
    public SpooledForecast Put(Forecast forecast, Explanation? why = null)
    {
        State state = Save(forecast);
        if (forecast.Bridge is { } bridge)
            state.Add("bridge", Save(bridge));
        if (why is not null)
        {
            state.Add("why", why.Days.Select(day => new[] { day.Typical, day.Weather, day.Calendar }));
            state.Add("members", why.Members.Select(member => member.Name));
            state.Add("weights", why.Members.Select(member => member.Weight).ToArray());
        }
        return new(spool.Put(state), forecast.Grid);
    }

    public Forecast Get(SpooledForecast kept) => Load(spool.Get(kept.Place), kept.Grid);

    /// <summary>The explanation that was put with it, for the same forecast once it has been moved.</summary>
    public Explanation? Explain(SpooledForecast kept, Forecast moved)
    {
        State state = spool.Get(kept.Place);
        if (!state.Has("why"))
            return null;
        double[][] parts = state.Rows("why", count: null, length: 3);
        return new(
            [.. ForecastDay.Split(moved).Zip(parts, (day, part) => new ExplainedDay(day, part[0], part[1], part[2]))],
            [.. state.Texts("members").Zip(state.Numbers("weights"))]
        );
    }

    public void Dispose() => spool.Dispose();

    private static Forecast Load(State state, TimeGrid grid)
    {
        double floor = state.Number("floor");
        ErrorPath[] paths = state.Parts("paths", path => new ErrorPath(path.Time("start"), path.Floats("scores")));
        var bands = new Bands(state.Numbers("knots")) { Floor = floor, Paths = new(paths, grid.Step.TotalHours) };
        return new(grid, (int)state.Number("origin"), (int)state.Number("first"), state.Numbers("values"), bands)
        {
            Series = state.Text("series"),
            Unit = LoadUnit.Find(state.Text("unit")) ?? LoadUnit.None,
            Notices = state.Parts("notices", SavedNotice.Load),
            TrackRecord = state.Numbers("track") is [var wape, var coverage, var days]
                ? new(wape, coverage, days)
                : null,
            Bridge = state.Has("bridge") ? Load(state.Part("bridge"), grid) : null,
            Means = state.Numbers("means"),
            Outlooks = state.Parts("days", day => new DayOutlook(
                new(day.Numbers("peak"), floor),
                new(day.Numbers("energy"), floor),
                day.Numbers("hours"),
                (int)day.Number("offset")
            )
            {
                PeakPersistence = day.Number("peak_persistence"),
                EnergyPersistence = day.Number("energy_persistence"),
            }),
        };
    }

    private static State Save(DayOutlook day) =>
        new()
        {
            { "peak", day.Peak.Knots },
            { "energy", day.Energy.Knots },
            { "hours", day.PeakHours },
            { "offset", day.PeakOffset },
            { "peak_persistence", day.PeakPersistence },
            { "energy_persistence", day.EnergyPersistence },
        };

    private State Save(Forecast forecast)
    {
        Bands bands = forecast.Bands!;
        IEnumerable<ErrorPath> paths = keepsPaths ? bands.Paths.Paths : [];
        double[] track = forecast.TrackRecord is { } record ? [record.Wape, record.Coverage, record.Days] : [];
        return new()
        {
            { "series", forecast.Series },
            { "unit", forecast.Unit.Symbol },
            { "origin", forecast.OriginIndex },
            { "first", forecast.First },
            { "values", forecast.Values.ToArray() },
            { "means", forecast.Means },
            { "knots", bands.Knots.ToArray() },
            { "floor", bands.Floor },
            { "paths", paths.Select(path => new State { { "start", path.Start }, { "scores", path.Scores } }) },
            { "days", ForecastDay.Split(forecast).Select(day => Save(day.Outlook)) },
            { "track", track },
            { "notices", forecast.Notices.Select(SavedNotice.Save) },
        };
    }
}
