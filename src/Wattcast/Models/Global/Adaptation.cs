using Wattcast.Archives;
using Wattcast.Numerics;
using Wattcast.Preparation;
using Wattcast.Series;

namespace Wattcast.Models.Global;

/// <summary>How a series' own recent errors change the shared networks' forecast and bands. It is learned across the fleet.</summary>
/// <param name="Shares">Of each of <see cref="OwnErrors.Views"/>, to add to the forecast.</param>
/// <param name="Quantiles">At <see cref="Bands.Levels"/>, in reaches of the networks' band after <see cref="Widening"/>.</param>
internal sealed record Adaptation(double[] Shares, double[] Quantiles)
{
    private const double NormalReach = 1.2816,
        LeastCases = 200;

    public static Adaptation None { get; } =
        new(
            new double[OwnErrors.ViewCount],
            [.. Bands.NormalScores.ToArray().Select(score => 1.5 * score / NormalReach)]
        );

    /// <summary>Some of what the last week shows is chance, so the bands follow it only in part.</summary>
    public static double Widening(double ownSize) => Math.Pow(ownSize, 0.7);

    public static Adaptation Learn(Case[] cases)
    {
        cases = Array.FindAll(cases, one => one.Outlook.Below + one.Outlook.Above > 0);
        var equations = new NormalEquations(OwnErrors.ViewCount);
        foreach ((Outlook outlook, double[] views, _, double actual) in cases)
        {
            double reach = (outlook.Below + outlook.Above) / 2,
                error = (actual - outlook.Value) / reach;
            equations.Add([.. views.Select(view => (float)(view / reach))], error, 1 / Math.Max(0.5, Math.Abs(error)));
        }
        var shifted = None with { Shares = equations.Solve(40) };
        double[] errors =
        [
            .. cases
                .Select(one =>
                    one.Outlook.Measure(one.Actual - shifted.Value(one.Outlook, one.Views)) / Widening(one.OwnSize)
                )
                .Order(),
        ];
        double trust = Math.Min(1, errors.Length / LeastCases);
        double Measured(int knot) =>
            errors is []
                ? 0
                : Statistics.QuantileOfSorted(errors, Bands.Levels[knot]) - Statistics.QuantileOfSorted(errors, 0.5);
        return shifted with
        {
            Quantiles = [.. None.Quantiles.Select((guess, knot) => double.Lerp(guess, Measured(knot), trust))],
        };
    }

    public static Adaptation Load(State state) =>
        new(state.Numbers("shares", OwnErrors.ViewCount), state.Numbers("quantiles", Bands.Levels.Length));

    public State Save() => new() { { "shares", Shares }, { "quantiles", Quantiles } };

    public double Value(Outlook outlook, double[] views) =>
        outlook.Value + System.Numerics.Tensors.TensorPrimitives.Dot<double>(views, Shares);

    /// <summary>One held-out interval of one series.</summary>
    internal sealed record Case(Outlook Outlook, double[] Views, double OwnSize, double Actual);
}
