using Wattcast.Archives;

namespace Wattcast.Ensembles.Adaptation;

/// <summary>
/// Format 1 nested up to three predictors, "calibrated" around "corrected" around "blend", each with a ledger of
/// the same moments. This restates them as one <see cref="AdaptedPredictor"/> that forecasts the same.
/// </summary>
internal static class Format1Wrappers
{
    public static State Convert(State outermost)
    {
        State? calibrated = OfKind(outermost, "calibrated");
        State next = Inside(calibrated) ?? outermost;
        State? corrected = OfKind(next, "corrected");
        next = Inside(corrected) ?? next;
        State? blend = OfKind(next, "blend");

        State record = [];
        if (blend is not null)
            record.Add("weights", Weights(blend));
        if (corrected is not null)
            record.Add("correction", Correction(corrected.Part("learned")));
        if (calibrated is not null)
            record.Add("calibration", Calibration(calibrated));
        return new(AdaptedPredictor.Kind)
        {
            { "members", blend is null ? [next] : Parts(blend, "members") },
            { "ledger", Ledger(outermost.Part("ledger"), blend, corrected, calibrated) },
            { "record", record },
        };
    }

    private static State? OfKind(State state, string kind) => state.Kind == kind ? state : null;

    private static State? Inside(State? wrapper) => wrapper is null ? null : Parts(wrapper, "members", 1)[0];

    private static State[] Parts(State state, string name, int? count = null) => state.Parts(name, part => part, count);

    private static State Weights(State blend)
    {
        State weights = blend.Part("learned");
        weights.Add("names", blend.Texts("names"));
        return weights;
    }

    private static State Correction(State learned) =>
        new() { { "recent", learned.Part("recent") }, { "equations", learned.Numbers("lessons") } };

    private static State Calibration(State calibrated)
    {
        State calibration = calibrated.Part("learned");
        calibration.Add("paths", Parts(calibrated, "paths"));
        return calibration;
    }

    private static State Ledger(State ledger, State? blend, State? corrected, State? calibrated)
    {
        State[] open = Parts(ledger, "open");
        double[][]? Columns(State? wrapper, int forecast) =>
            wrapper is null
                ? null
                : Parts(wrapper.Part("ledger"), "open", open.Length)[forecast].Rows("columns", null, ledger.Steps());
        State Converted(State forecast, int index) =>
            Forecast(forecast, Columns(blend, index), Columns(corrected, index), Columns(calibrated, index)).Save();

        return new()
        {
            { "issue_second", ledger.Number("issue_second") },
            { "steps", ledger.Steps() },
            { "scored_until", ledger.Time("scored_until") },
            { "open", open.Select(Converted) },
        };
    }

    /// <param name="forecast">The outermost wrapper's.</param>
    /// <param name="blend">Each member's values.</param>
    /// <param name="corrected">The blend, then its biases.</param>
    /// <param name="calibrated">The values, the spread, the volatility, then the steered and the reported band.</param>
    private static OpenForecast Forecast(
        State forecast,
        double[][]? blend,
        double[][]? corrected,
        double[][]? calibrated
    )
    {
        // Only a correction reads the uncorrected values, and only calibration the final ones.
        double[] uncorrected = (corrected ?? calibrated ?? blend!)[0];
        return new(forecast.Time("start"), uncorrected)
        {
            Members = blend ?? [],
            Biases = corrected?[1..] ?? [],
            Values = calibrated?[0] ?? uncorrected,
            Bands = calibrated is null ? null : Bands(calibrated),
        };
    }

    private static IssuedBands Bands(double[][] columns)
    {
        BandEdges? Edges(int low) => double.IsNaN(columns[low][0]) ? null : new(columns[low], columns[low + 1]);
        return new(new(columns[1], columns[2]), Volatility: columns[3][0], Steered: Edges(4), Reported: Edges(6));
    }
}
