using Wattcast.Archives;
using Wattcast.Models;
using Wattcast.Preparation;
using Wattcast.Series;

namespace Wattcast.Ensembles.Adaptation;

/// <summary>
/// What a model's out-of-sample errors on one series have shown. It turns the members' predictions into a forecast:
/// it blends them, corrects the blend, and puts bands around that. Every stage learns from the same outcomes.
/// </summary>
/// <param name="Weights">Null for a single model.</param>
/// <param name="Correction">Null unless the model takes one.</param>
/// <param name="Calibration">Null if no quantiles are wanted.</param>
internal sealed record ErrorRecord(BlendWeights? Weights, Correction? Correction, Calibration? Calibration)
{
    /// <summary>Null unless the model gives quantiles of its own, as auto does. The simple models need none.</summary>
    public Guard? Guard { get; init; }

    public static ErrorRecord Empty(Model model, bool hasBands) =>
        new(
            model.BlendMembers.Count > 1 ? BlendWeights.Starting(model.BlendMembers) : null,
            model.Has(Abilities.TakesCorrection) ? Correction.None : null,
            hasBands ? new Calibration { Prior = model.Has(Abilities.GivesQuantiles) ? new BandPrior() : null } : null
        )
        {
            Guard = model.Has(Abilities.GivesQuantiles) ? Guard.None : null,
        };

    public static ErrorRecord Load(State state, int members, int steps) =>
        new(
            members != 1 ? BlendWeights.Load(state.Part("weights"), members) : null,
            state.Has("correction") ? Correction.Load(state.Part("correction")) : null,
            state.Has("calibration") ? Calibration.Load(state.Part("calibration"), steps) : null
        )
        {
            Guard = state.Has("guard") ? Guard.Load(state.Part("guard")) : null,
        };

    public State Save()
    {
        State state = [];
        if (Weights is not null)
            state.Add("weights", Weights.Save());
        if (Correction is not null)
            state.Add("correction", Correction.Save());
        if (Calibration is not null)
            state.Add("calibration", Calibration.Save());
        if (Guard is not null)
            state.Add("guard", Guard.Save());
        return state;
    }

    /// <summary>The forecast that follows a history, from each member's.</summary>
    public Prediction Apply(Prediction[] members, History history)
    {
        double[] own = PointForecast(members, history).Values;
        if (Guard is null)
            return WithBands(Combine(members, own), history);
        (double[] values, Notice? leaning) = Guard.Apply(own, members[0].Values, history);
        var limits = new MeterLimits(history);
        Prediction forecast = WithBands(Combine(members, limits.Limit(values), leaning), history);
        double[] zeroed = IdleTimes.Zeroed(forecast.Values, history);
        return new(zeroed)
        {
            Bands = forecast.Bands is null ? null : limits.Limit(forecast.Bands, zeroed),
            TrackRecord = forecast.TrackRecord,
            Notices = forecast.Notices,
        };
    }

    /// <summary>The same forecast, with all that <see cref="Learn"/> will need once its readings are known.</summary>
    public OpenForecast Issue(Prediction[] members, History history)
    {
        OpenForecast forecast = PointForecast(members, history);
        return forecast with { Bands = Calibration?.Issue(Combine(members, forecast.Values), history) };
    }

    /// <param name="outcomes">Each lead of an issued forecast whose reading has just become known.</param>
    /// <param name="history">It holds those readings.</param>
    /// <param name="days">The time since it last learned.</param>
    public ErrorRecord Learn(IReadOnlyList<Outcome> outcomes, History history, double days) =>
        new(
            Weights?.Learn(outcomes, history.Grid, CleanHistory.Recent(history).Scale(history.Count), days),
            Correction?.Learn(outcomes, history, days),
            Calibration?.Learn(outcomes, history, days)
        )
        {
            Guard = Guard?.Learn(outcomes, history, days),
        };

    /// <summary>Without what it holds in the load's unit, for a meter that has changed its scale.</summary>
    public ErrorRecord WithoutRecentErrors() =>
        this with
        {
            Correction = Correction?.WithoutRecentErrors(),
            Guard = Guard is null ? null : Guard.None,
        };

    /// <summary>The values, with the uncertainty of the member that says most about its own.</summary>
    private static Prediction Combine(Prediction[] members, double[] values, Notice? notice = null)
    {
        Prediction? source = Array.Find(members, member => member.Quantiles is not null)
            ?? Array.Find(members, member => member.Spread is not null);
        return new(values)
        {
            Spread = source?.Spread,
            Quantiles = source?.Quantiles,
            Notices = [.. members.SelectMany(member => member.Notices).Append(notice).OfType<Notice>().Distinct()],
        };
    }

    private Prediction WithBands(Prediction forecast, History history) =>
        Calibration?.AddBands(forecast, history) ?? forecast;

    private OpenForecast PointForecast(Prediction[] members, History history)
    {
        double[][] each = Array.ConvertAll(members, member => member.Values);
        if (Weights is not null)
            each = BlendWeights.WithoutWild(each, CleanHistory.Recent(history).Scale(history.Count));
        double[] blend = Weights?.Blend(each, history.Grid) ?? each[0];
        double[][] biases = Correction?.Recent.Biases(history, blend.Length) ?? [];
        return new(history.Grid[history.Count], blend)
        {
            Members = Weights is null ? [] : each,
            Biases = biases,
            Values = Correction?.Apply(blend, biases) ?? blend,
        };
    }
}
