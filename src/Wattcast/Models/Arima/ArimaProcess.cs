using System.Numerics.Tensors;
using Wattcast.Archives;

namespace Wattcast.Models.Arima;

/// <summary>
/// ar(B) (differenced load - mean) = ma(B) shocks, where each side is a product of one short polynomial for each lag.
/// </summary>
/// <param name="Orders">One for each lag.</param>
/// <param name="Factors">For each order, its autoregressive polynomial and then its moving-average one.</param>
/// <param name="Mean">Zero if there are differences, so that a forecast does not drift.</param>
internal sealed record ArimaProcess(ArimaOrder[] Orders, LagPolynomial[] Factors, double Mean)
{
    public int LookBack => Orders.Sum(order => order.LookBack);

    public static ArimaProcess Load(State state)
    {
        (ArimaOrder Order, LagPolynomial[] Factors)[] parts = state.Parts(
            "orders",
            part =>
            {
                var order = new ArimaOrder(
                    part.Whole("lag", 1, ArimaOrder.MostLag),
                    part.Whole("p", 0, ArimaOrder.MostTerms),
                    part.Whole("d", 0, ArimaOrder.MostDifferences),
                    part.Whole("q", 0, ArimaOrder.MostTerms)
                );
                return (
                    order,
                    new LagPolynomial[]
                    {
                        new(order.Lag, part.Numbers("ar", order.Ar)),
                        new(order.Lag, part.Numbers("ma", order.Ma)),
                    }
                );
            },
            count: 3
        );
        return new(
            [.. parts.Select(part => part.Order)],
            [.. parts.SelectMany(part => part.Factors)],
            state.Number("mean")
        );
    }

    public State Save() =>
        new()
        {
            { "mean", Mean },
            {
                "orders",
                Orders.Select(
                    (order, index) =>
                        new State
                        {
                            { "lag", order.Lag },
                            { "p", order.Ar },
                            { "d", order.Differences },
                            { "q", order.Ma },
                            { "ar", Factors[2 * index].Coefficients },
                            { "ma", Factors[2 * index + 1].Coefficients },
                        }
                )
            },
        };

    /// <summary>Turns the differenced load, less its mean, into one-step errors, in place.</summary>
    public void ToShocks(Span<double> series)
    {
        for (int index = 0; index < Factors.Length; index += 2)
        {
            Factors[index].Multiply(series);
            Factors[index + 1].Divide(series);
        }
    }

    /// <summary>Finds the past shocks, sets the future ones to zero, and runs the filter the other way.</summary>
    /// <param name="load">No shorter than the differences reach.</param>
    /// <param name="steps">How many values to give after it.</param>
    public double[] Forecast(ReadOnlySpan<double> load, int steps)
    {
        int lost = Differencing.Lost(Orders);
        var series = new double[load.Length + steps];
        TensorPrimitives.Subtract(load, Mean, series);
        Differencing.Apply(Orders, series.AsSpan(0, load.Length));
        ToShocks(series.AsSpan(lost..load.Length));
        for (int index = 0; index < Factors.Length; index += 2)
        {
            Factors[index + 1].Multiply(series.AsSpan(lost));
            Factors[index].Divide(series.AsSpan(lost));
        }
        Differencing.Undo(Orders, series);
        return [.. series[load.Length..].Select(value => value + Mean)];
    }
}
