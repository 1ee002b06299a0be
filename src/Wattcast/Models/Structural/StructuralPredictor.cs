using NodaTime;
using Wattcast.Archives;
using Wattcast.Preparation;
using Wattcast.Series;

namespace Wattcast.Models.Structural;

/// <param name="fit">The response, and the sums that it goes on learning with.</param>
/// <param name="shares">[group of leads][residual].</param>
/// <param name="steps">Intervals in a prediction.</param>
/// <param name="learnedUntil">Readings before this have been learned from.</param>
internal sealed class StructuralPredictor(StructuralFit fit, double[][] shares, int steps, Instant learnedUntil)
    : Predictor
{
    public const string Kind = "structural";

    /// <summary>Each is about half as long again as the last, and the last has no end.</summary>
    public const int Groups = 20;

    private const int DaysPerUpdate = 7;

    // It bounds the work after a long pause.
    private const int MostDaysToCatchUp = 366;

    public static int Group(double leadHours) => Math.Min(Groups - 1, (int)(2 * Math.Log2(1 + leadHours)));

    public static StructuralPredictor Load(State state) =>
        new(
            StructuralFit.Load(state.Part("fit")),
            state.Rows("shares", Groups, Residuals.Count),
            state.Steps(),
            state.Time("learned_until")
        );

    public override Prediction Predict(History history)
    {
        var clean = CleanHistory.Recent(history);
        StructuralRows rows = fit.Response.Rows(history, clean.First, history.Count + steps);
        HourGrid hours = rows.Hours;
        double[] loads = hours.Loads(clean);
        double[] fitted = fit.Response.Fitted(rows);
        var pattern = new FinePattern(hours, loads, clean);

        int origin = hours.BinOf(history.Count);
        var residuals = new Residuals(hours.Slots);
        for (int bin = 0; bin < origin; bin++)
            residuals.Add(bin % hours.Slots, rows.IsOff(bin), loads[bin], fitted[bin]);
        var row = new float[Residuals.Count];
        for (int bin = origin; bin < loads.Length; bin++)
        {
            residuals.Write(bin % hours.Slots, rows.IsOff(bin), fit.Size, row);
            double lasting = Statistics.Dot(row, shares[Group((bin - origin) * hours.SlotHours)]);
            loads[bin] = residuals.Level * fitted[bin] + fit.Size * lasting;
        }
        // In an hour that the clocks repeat, a target may lie before the origin's bin.
        double At(int index) => hours.BinOf(index) < origin ? loads[origin] : pattern.At(loads, index);
        return new([.. Enumerable.Range(history.Count, steps).Select(At)]);
    }

    public override Predictor Update(History history)
    {
        TimeGrid grid = history.Grid;
        int oldest = Math.Max(LookBack(grid), history.Count - MostDaysToCatchUp * grid.StepsPerDay);
        StructuralPredictor current = this;
        int from = grid.IndexFrom(learnedUntil);
        for (int end = grid.AddDays(from, DaysPerUpdate); end <= history.Count; end = grid.AddDays(from, DaysPerUpdate))
        {
            if (from >= oldest)
                current = current.Learn(history.Earlier(end), from);
            from = end;
        }
        return current;
    }

    internal override int LookBack(TimeGrid grid) => 7 * grid.StepsPerDay;

    internal override State Save() =>
        new(Kind)
        {
            { "fit", fit.Save() },
            { "shares", shares },
            { "steps", steps },
            { "learned_until", learnedUntil },
        };

    private StructuralPredictor Learn(History history, int from) =>
        new(fit.Learn(history, from), shares, steps, history.Grid[history.Count]);
}
