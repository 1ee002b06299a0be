using Wattcast.Archives;
using Wattcast.Preparation;
using Wattcast.Series;
using Wattcast.Series.Peaks;

namespace Wattcast.Ensembles.Adaptation;

/// <summary>One day of an issued forecast before it was calibrated, kept until its readings are known.</summary>
/// <param name="Part">Its leads.</param>
/// <param name="Candidates">For its peak.</param>
/// <param name="Peak">Their blend.</param>
/// <param name="Timing">See <see cref="PeakTiming.ByRule"/>.</param>
/// <param name="MeanLoad">About its expected value.</param>
/// <param name="Median">See <see cref="DayBands.Median"/>.</param>
/// <param name="Skew">How far the like days put its expected mean load from that.</param>
internal sealed record IssuedDay(
    DayPart Part,
    PeakCandidates Candidates,
    Distribution Peak,
    double[][] Timing,
    Distribution MeanLoad,
    double Median,
    double Skew
)
{
    /// <summary>Each day of the forecast that follows a history.</summary>
    public static IssuedDay[] Of(Bands bands, History history)
    {
        bands = bands.Slice(0, bands.Count, CleanHistory.Recent(history).HasExported ? double.NegativeInfinity : 0);
        DayCalibration calibration = bands.Paths.Days;
        DayPart[] parts = DayPart.Split(history.Grid, history.Count, bands.Count);
        return [.. parts.Zip(DayClimatology.Of(history, history.Count, parts), Issue)];

        IssuedDay Issue(DayPart part, Climatology? climatology)
        {
            var day = new DayBands(bands, part, climatology);
            var candidates = PeakCandidates.Of(day);
            Distribution peak = calibration.Blend(candidates);
            return new(
                part,
                candidates,
                peak,
                PeakTiming.Of(day, peak, part.Hours(history.Grid, history.Count)).ByRule,
                day.MeanLoad(day.Median + calibration.SkewShare(day) * day.Skew),
                day.Median,
                day.SkewShare() * day.Skew
            );
        }
    }

    public static IssuedDay Load(State state, int steps)
    {
        Distribution[] Read(string name, int? count) =>
            [.. state.Rows(name, count, Bands.Levels.Length).Select(knots => new Distribution(knots))];

        int start = state.Whole("start", 0, steps - 1);
        return new(
            new(start, state.Whole("count", 1, steps - start)),
            new(
                Read("from_bands", PeakCandidates.Degrees),
                Read("from_days", count: null).FirstOrDefault(),
                state.Number("days_weight"),
                state.Number("noise")
            ),
            new(state.Numbers("peak", Bands.Levels.Length)),
            state.Rows("timing", PeakTiming.PriorShares.Count, DayOutlook.Hours),
            new(state.Numbers("mean_load", Bands.Levels.Length)),
            state.Number("median"),
            state.Number("skew")
        );
    }

    public State Save() =>
        new()
        {
            { "start", Part.Start },
            { "count", Part.Count },
            { "from_bands", Candidates.FromBands.Select(each => each.Knots) },
            { "from_days", new[] { Candidates.FromDays?.Knots }.OfType<double[]>() },
            { "days_weight", Candidates.DaysWeight },
            { "noise", Candidates.Noise },
            { "peak", Peak.Knots },
            { "timing", Timing },
            { "mean_load", MeanLoad.Knots },
            { "median", Median },
            { "skew", Skew },
        };
}
