using Wattcast.Neural;
using Wattcast.Numerics;

namespace Wattcast.Models.Windows;

/// <summary>Some windows and their targets, a row for each. A missing target is NaN.</summary>
internal sealed record WindowTable(Matrix Inputs, Matrix Targets)
{
    public int Count => Inputs.Rows;

    public static WindowTable Of(WindowExamples examples, ReadOnlySpan<int> indices)
    {
        var table = new WindowTable(
            new(indices.Length, examples.Layout.InputSize),
            new(indices.Length, examples.Layout.Outputs)
        );
        table.Fill(examples, indices);
        return table;
    }

    /// <summary>At most so many windows, spread over the whole history.</summary>
    public static WindowTable Sample(WindowExamples examples, int most, int seed) =>
        Of(examples, Sampler.Spread(examples.Count, most, new SeededRandom(seed)));

    public void Fill(WindowExamples examples, ReadOnlySpan<int> indices)
    {
        for (int row = 0; row < indices.Length; row++)
            examples.Read(indices[row], Inputs[row], Targets[row]);
    }

    /// <summary>The mean squared error over the targets that are known.</summary>
    public double SquaredError(Matrix outputs)
    {
        double sum = 0;
        int count = 0;
        for (int row = 0; row < Count; row++)
        {
            ReadOnlySpan<float> targets = Targets[row];
            ReadOnlySpan<float> given = outputs[row];
            for (int output = 0; output < targets.Length; output++)
            {
                double error = given[output] - targets[output];
                if (!float.IsNaN(targets[output]))
                {
                    sum = sum + error * error;
                    count = count + 1;
                }
            }
        }
        return sum / Math.Max(1, count);
    }
}
