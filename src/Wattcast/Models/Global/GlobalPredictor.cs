using Wattcast.Archives;
using Wattcast.Models.Networks;
using Wattcast.Preparation;
using Wattcast.Preparation.Features;
using Wattcast.Series;

namespace Wattcast.Models.Global;

/// <summary>
/// Forecasts any series. It keeps nothing about any of them: with each forecast it also forecasts the series' last days, in the same batch,
/// and adapts the forecast and its bands to the errors that it finds there.
/// </summary>
internal sealed class GlobalPredictor(DensePredictor networks, Adaptation adaptation, bool hasBands) : Predictor
{
    internal override bool HasBands => hasBands;

    public static GlobalPredictor Load(State state) =>
        new(
            DensePredictor.Load(state.Part("networks")),
            Adaptation.Load(state.Part("adaptation")),
            state.Flag("has_bands")
        );

    public override Prediction Predict(History history)
    {
        (Outlook[] ahead, OwnErrors errors) = Look(history);
        int levels = Bands.Levels.Length;
        double[] values = new double[ahead.Length],
            knots = new double[ahead.Length * levels];
        double widening = Adaptation.Widening(errors.Size);
        for (int lead = 0; lead < ahead.Length; lead++)
        {
            values[lead] = adaptation.Value(ahead[lead], errors.Views(lead));
            for (int knot = 0; knot < levels; knot++)
                knots[lead * levels + knot] =
                    values[lead]
                    + adaptation.Quantiles[knot]
                        * widening
                        * (knot < Bands.Median ? ahead[lead].Below : ahead[lead].Above);
        }
        return hasBands
            ? new(values)
            {
                Bands = new(knots) { Paths = new([], history.Step.TotalHours) },
                TrackRecord = errors.Record,
            }
            : new(values);
    }

    /// <summary>What the networks expect at each lead, and how they did on the last days.</summary>
    public (Outlook[] Ahead, OwnErrors Errors) Look(History history)
    {
        TimeGrid grid = history.Grid;
        var clean = CleanHistory.Recent(history);
        int steps = networks.Features.Steps;
        var errors = new OwnErrors(grid, steps);
        OriginRows[] past =
        [
            .. Enumerable
                .Range(1, OwnErrors.Days)
                .Select(days => new OriginRows(grid.AddDays(history.Count, -days), errors.Leads))
                .Where(origin => origin.End >= clean.First + 3 * grid.StepsPerDay),
        ];
        FeatureTable table = new FeatureBuilder(networks.Features, clean).Build([
            new OriginRows(history.Count, [.. Enumerable.Range(0, steps)]),
            .. past,
        ]);
        Prediction all = networks.Predict(table);
        (double[] below, double[] above) = Prediction.Tempered(all.Spread!.Value, clean.Scale(history.Count));
        Outlook At(int row) => new(all.Values[row], below[row], above[row]);
        for (int row = steps, leads = errors.Leads.Length; row < table.Count; row++)
            errors.Add(
                1 + (row - steps) / leads,
                (row - steps) % leads,
                At(row),
                clean.Trusted(table.Rows[row].End + table.Rows[row].Lead)
            );
        return ([.. Enumerable.Range(0, steps).Select(At)], errors);
    }

    internal override int Reach(TimeGrid grid) => FeatureSet.Reach(grid);

    internal override State Save() =>
        new("global")
        {
            { "networks", networks.Save() },
            { "adaptation", adaptation.Save() },
            { "has_bands", hasBands },
        };
}
