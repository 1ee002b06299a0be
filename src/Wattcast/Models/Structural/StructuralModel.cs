using Wattcast.Numerics;
using Wattcast.Preparation;
using Wattcast.Series;

namespace Wattcast.Models.Structural;

/// <summary>
/// A <see cref="LoadResponse"/>, plus the share of its recent <see cref="Residuals"/> that lasts until each lead.
/// </summary>
internal sealed class StructuralModel : Model
{
    // In days of rows, for each group of leads.
    private const double PenaltyDays = 3;

    // Beyond two days, one lead in so many is learned from. It is prime to the slots of a day.
    private const int DenseLeadDays = 2;
    private const int LeadStride = 11;

    private const int MostDays = 1100;
    private const int WarmUpDays = 14;

    public override string Name => "structural";

    internal override bool Uses(KnownInput input) => true;

    protected internal override Predictor Train(History history, TrainingTask task)
    {
        var fit = StructuralFit.Of(history, Seasonality.Near);
        task.Cancellation.ThrowIfCancellationRequested();
        return new StructuralPredictor(fit, Shares(fit, history, task.Steps), task.Steps, history.Grid[history.Count]);
    }

    /// <summary>[group of leads][residual], from an origin on each day at the time at which the history ends.</summary>
    private static double[][] Shares(StructuralFit fit, History history, int steps)
    {
        int first = Math.Max(0, history.Count - MostDays * history.Grid.StepsPerDay);
        StructuralRows rows = fit.Response.Rows(history, first, history.Count);
        HourGrid hours = rows.Hours;
        double[] loads = hours.Loads(CleanHistory.Whole(history));
        double[] fitted = fit.Response.Fitted(rows);
        int leads = (int)Math.Ceiling((double)steps * hours.Slots / history.Grid.StepsPerDay) + 1;
        int issueSlot = hours.BinOf(history.Count) % hours.Slots;

        NormalEquations[] groups =
        [
            .. Enumerable.Range(0, StructuralPredictor.Groups).Select(_ => new NormalEquations(Residuals.Count)),
        ];
        var residuals = new Residuals(hours.Slots);
        var row = new float[Residuals.Count];
        void AddOrigin(int origin)
        {
            for (int lead = 0; lead < leads && origin + lead < loads.Length; )
            {
                int bin = origin + lead;
                double error = (loads[bin] - residuals.Level * fitted[bin]) / fit.Size;
                double weight = fit.Outlier > 0 ? Math.Min(1, 2 * fit.Outlier / Math.Abs(error)) : 1;
                residuals.Write(bin % hours.Slots, rows.IsOff(bin), fit.Size, row);
                groups[StructuralPredictor.Group(lead * hours.SlotHours)].Add(row, error, weight);
                lead += lead < DenseLeadDays * hours.Slots || hours.Slots == 1 ? 1 : LeadStride;
            }
        }

        for (int bin = 0; bin < loads.Length; bin++)
        {
            if (bin % hours.Slots == issueSlot && bin >= Math.Min(WarmUpDays * hours.Slots, loads.Length / 3))
                AddOrigin(bin);
            residuals.Add(bin % hours.Slots, rows.IsOff(bin), loads[bin], fitted[bin]);
        }
        double[] none = new double[Residuals.Count];
        return Array.ConvertAll(groups, group =>
            group.Solve(PenaltyDays * group.Weight / hours.Days * group.ResidualVariance(none))
        );
    }
}
