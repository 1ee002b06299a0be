using CsCheck;
using Wattcast.DemandResponse.Simulation;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.DemandResponse;

public class SimulatorTests
{
    [Fact]
    public void The_closed_form_solves_the_customers_problem() =>
        Gen.Select(Gen.Double[0, 4], Gen.Double[-20, 200], Gen.Double[0.1, 2], Gen.Double[0, 1])
            .ForAll(
                (demand, price, peak, floor) =>
                {
                    double Benefit(double consumption) =>
                        -100 / peak * Math.Pow(demand - consumption, 2) - price * consumption;
                    (double low, double high) = (floor * demand, 10);
                    for (int round = 0; round < 100; round++)
                    {
                        double left = (2 * low + high) / 3,
                            right = (low + 2 * high) / 3;
                        (low, high) = Benefit(left) < Benefit(right) ? (left, high) : (low, right);
                    }
                    Assert.Equal(
                        low,
                        CustomerSimulator.Consumption(demand, price, peak, new CustomerOptions { Floor = floor }),
                        1e-5
                    );
                },
                cases: 200
            );

    [Fact]
    public void Unmet_demand_comes_back_and_a_copy_meets_the_same_noise()
    {
        var one = new CustomerSimulator(
            [1],
            new CustomerOptions
            {
                Count = 1,
                Peak = (2, 2),
                Backlog = (0.5, 0.5),
                Noise = 0,
            }
        );
        Assert.Equal([2 - 0.4, 2 + 0.2], [one.Step(40), one.Step(0)], (a, b) => Math.Abs(a - b) < 1e-12);

        var many = new CustomerSimulator([1, 2, 3]);
        many.Step(30);
        CustomerSimulator copy = many.Copy();
        Assert.Equal([many.Step(25), many.Step(45)], new[] { copy.Step(25), copy.Step(45) });
    }
}
