using System.Numerics.Tensors;
using Wattcast.Archives;
using Wattcast.Models.Networks;
using Wattcast.Preparation;
using Wattcast.Series;

namespace Wattcast.Models.Global;

/// <summary>
/// A global model from a file of format 1. Its shares were fitted to four summaries of the last week's errors that
/// no other model has, so they cannot be converted. Nothing trains one now, and nothing here may change.
/// </summary>
/// <param name="networks">The shared networks.</param>
/// <param name="shares">Of each summary, to add to the forecast.</param>
/// <param name="shape">Quantiles at <see cref="Bands.Levels"/>, in widened spreads.</param>
/// <param name="hasBands">Whether it gives quantiles.</param>
internal sealed class Format1GlobalPredictor(DensePredictor networks, double[] shares, double[] shape, bool hasBands)
    : Predictor
{
    private const int Summaries = 4;
    private const int Days = 7;
    private const int LeastDaysBeforeOrigin = 3;
    private const int MostLeads = 16;
    private const double FadePerDay = 0.1;
    private const double MostSpreads = 4;
    private const double MostStandardisedError = 12;
    private const double MeanStandardisedError = 0.62;
    private const double PriorErrors = 12;
    private const double WideningExponent = 0.7;

    internal override bool HasBands => hasBands;

    public static Format1GlobalPredictor Load(State state) =>
        new(
            DensePredictor.Load(state.Part("networks")),
            state.Part("adaptation").Numbers("shares", Summaries),
            state.Part("adaptation").Numbers("quantiles", Bands.Levels.Length),
            state.Flag("has_bands")
        );

    public override Prediction Predict(History history)
    {
        TimeGrid grid = history.Grid;
        var clean = CleanHistory.Recent(history);
        int steps = networks.Features.Steps;
        int span = Math.Min(steps, grid.StepsPerDay);
        int count = Math.Min(span, MostLeads);
        int[] leads = [.. Enumerable.Range(0, count).Select(rank => (2 * rank + 1) * span / (2 * count))];
        OriginLeads[] past =
        [
            .. Enumerable
                .Range(1, Days)
                .Select(days => new OriginLeads(grid.AddDays(history.Count, -days), leads))
                .Where(origin => origin.End >= clean.First + LeastDaysBeforeOrigin * grid.StepsPerDay),
        ];
        Prediction all = networks.Predict(
            networks.Features.Build(clean, [OriginLeads.All(history.Count, steps), .. past])
        );
        Spread spread = all.Spread!.Shrunk(clean.Scale(history.Count));

        List<PastError> errors = [];
        for (int row = steps; row < all.Values.Length; row++)
        {
            (int day, int rank) = Math.DivRem(row - steps, count);
            double actual = clean.Trusted(past[day].End + leads[rank]);
            double error = actual - all.Values[row];
            double clipped = Math.Clamp(error, -MostSpreads * spread.Below[row], MostSpreads * spread.Above[row]);
            if (!double.IsNaN(actual))
                errors.Add(new(day + 1, rank, actual, error, clipped, spread.Standardise(error, row)));
        }

        double[][] byRank = [.. Enumerable.Range(0, count).Select(rank => Summarise(errors, rank))];
        double yesterday = errors.Where(each => each.DaysBack == 1).Sum(each => each.Clipped);
        yesterday /= 1 + errors.Count(each => each.DaysBack == 1);
        var values = new double[steps];
        for (int lead = 0; lead < steps; lead++)
        {
            int rank = Math.Min(count - 1, lead % grid.StepsPerDay * count / span);
            double[] summaries = [.. byRank[rank], yesterday / (1 + (double)lead / grid.StepsPerDay)];
            values[lead] = all.Values[lead] + TensorPrimitives.Dot<double>(summaries, shares);
        }
        return hasBands
            ? new(values) { Bands = BandsAround(values, spread, errors, grid), TrackRecord = Record(errors) }
            : new(values);
    }

    internal override int LookBack(TimeGrid grid) => networks.LookBack(grid);

    internal override State Save() =>
        new("global")
        {
            { "networks", networks.Save() },
            {
                "adaptation",
                new State { { "shares", shares }, { "quantiles", shape } }
            },
            { "has_bands", hasBands },
        };

    /// <summary>The mean error at one time of day, around it, and over the whole day.</summary>
    private static double[] Summarise(List<PastError> errors, int rank)
    {
        double Mean(int radius)
        {
            double sum = 0;
            double weight = 1;
            foreach (PastError error in errors)
            {
                if (Math.Abs(error.Rank - rank) > radius)
                    continue;
                sum += error.Weight * error.Clipped;
                weight += error.Weight;
            }
            return sum / weight;
        }

        return [Mean(0), Mean(1), Mean(MostLeads)];
    }

    private static TrackRecord? Record(List<PastError> errors)
    {
        double load = errors.Sum(each => Math.Abs(each.Actual));
        double wape = load > 0 ? 100 * errors.Sum(each => Math.Abs(each.Error)) / load : double.NaN;
        return errors is [] ? null : new(wape, double.NaN, errors.DistinctBy(each => each.DaysBack).Count());
    }

    private Bands BandsAround(double[] values, Spread spread, List<PastError> errors, TimeGrid grid)
    {
        double sizes = errors.Sum(each => each.Weight * Math.Min(MostStandardisedError, Math.Abs(each.Standardised)));
        double size = (sizes / MeanStandardisedError + PriorErrors) / (errors.Sum(each => each.Weight) + PriorErrors);
        double widening = Math.Pow(size, WideningExponent);
        return Bands.Around(
            values,
            (lead, knot) => shape[knot] * widening * spread.Towards(Bands.NormalScores[knot], lead),
            new([], grid.Step.TotalHours)
        );
    }

    private readonly record struct PastError(
        int DaysBack,
        int Rank,
        double Actual,
        double Error,
        double Clipped,
        double Standardised
    )
    {
        public double Weight => 1 - FadePerDay * DaysBack;
    }
}
