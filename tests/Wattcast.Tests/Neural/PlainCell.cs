using Wattcast.Neural;
using static Wattcast.Neural.PeepholeVariant;
using static Wattcast.Tests.Neural.PlainNetwork;

namespace Wattcast.Tests.Neural;

/// <summary>A recurrent layer's state, and each cell's equations as they are published.</summary>
internal sealed class PlainCell(RecurrentSpec layer)
{
    private readonly int units = layer.Units;
    private readonly double[] c = new double[layer.Units],
        gates = new double[3 * layer.Units];
    private double[] h = new double[layer.Units];

    /// <summary>Takes a set of weights, and returns the step that they make: from an input to the new state.</summary>
    public Func<double[], double[]> Bind(PlainNetwork network, int features)
    {
        int blocks = layer.Cell switch
        {
            Cell.Simple => 1,
            Cell.Gru => 2,
            _ => layer.Variant is NoInputGate or NoForgetGate or NoOutputGate or CoupledGates ? 3 : 4,
        };
        Func<double[], double[]> first = network.Take(features + units, blocks * units, layer.L2, features);
        switch (layer.Cell)
        {
            case Cell.Simple:
                return x => h = Array.ConvertAll(first([.. x, .. h]), Math.Tanh);
            case Cell.Lstm:
                return x => h = Lstm(first([.. x, .. h]));
            case Cell.Gru:
                Func<double[], double[]> fromState = network.Take(units, units);
                Func<double[], double[]> fromInput = network.Take(features, units, layer.L2, features);
                return x => h = Gru(first([.. x, .. h]), fromState(h), fromInput(x));
            default:
                double[] peepholes =
                    layer.Variant == NoPeepholes
                        ? new double[3 * units]
                        : network.Take(1, (blocks - 1) * units, biases: false)([1]);
                var recurrence =
                    layer.Variant == FullGateRecurrence
                        ? network.Take(3 * units, 3 * units, biases: false)
                        : _ => new double[3 * units];
                return x => h = Peephole(first([.. x, .. h]), peepholes, recurrence(gates));
        }
    }

    private double[] Lstm(double[] z) =>
        EachUnit(u =>
        {
            c[u] = Sigmoid(z[units + u]) * c[u] + Sigmoid(z[u]) * Math.Tanh(z[2 * units + u]);
            return Sigmoid(z[3 * units + u]) * Math.Tanh(c[u]);
        });

    private double[] Gru(double[] z, double[] fromState, double[] fromInput) =>
        EachUnit(u =>
        {
            double reset = Sigmoid(z[u]),
                update = Sigmoid(z[units + u]);
            return (1 - update) * Math.Tanh(fromInput[u] + reset * fromState[u]) + update * h[u];
        });

    private double[] Peephole(double[] z, double[] peepholes, double[] fromGates) =>
        EachUnit(u =>
        {
            int at = u - units;
            double NextGate()
            {
                at += units;
                return gates[at] = Sigmoid(z[at] + fromGates[at] + peepholes[at] * c[u]);
            }
            double input = layer.Variant == NoInputGate ? 1 : NextGate();
            double forget = layer.Variant switch
            {
                NoForgetGate => 1,
                CoupledGates => 1 - input,
                _ => NextGate(),
            };
            double candidate = z[z.Length - units + u];
            c[u] = forget * c[u] + input * (layer.Variant == NoInputActivation ? candidate : Math.Tanh(candidate));
            return (layer.Variant == NoOutputGate ? 1 : NextGate())
                * (layer.Variant == NoOutputActivation ? c[u] : Math.Tanh(c[u]));
        });

    private double[] EachUnit(Func<int, double> state) => [.. Enumerable.Range(0, units).Select(state)];
}
