using Wattcast.Neural;

namespace Wattcast.Tests.Neural;

/// <summary>The textbook forward pass, in doubles, on the stored form of the weights: the oracle for both.</summary>
/// <param name="spec">The network.</param>
/// <param name="weights">In the stored form.</param>
/// <param name="dropout">The factors of a dropout layer, given its number, rate and size. Null drops nothing.</param>
internal sealed class PlainNetwork(NetworkSpec spec, double[] weights, Func<int, double, int, float[]> dropout = null)
{
    private int taken,
        dropouts;

    /// <summary>The L2 penalty of the weights that the last prediction used.</summary>
    public double Penalty { get; private set; }

    public static double Sigmoid(double x) => 1 / (1 + Math.Exp(-x));

    public double[] Predict(float[] input)
    {
        (taken, dropouts, Penalty) = (0, 0, 0);
        double[] values = [.. input.Select(value => (double)value)];
        double[][] rows = [values];
        if (spec.Sequence.Length > 0)
        {
            rows = [.. values.Chunk(spec.Channels).Take(spec.Steps)];
            for (int i = 0; i < spec.Sequence.Length; i++)
                rows = Apply(spec.Sequence[i], rows, last: spec.Sequence[(i + 1)..].All(later => later is DropoutSpec));
            if (spec.DecoderSteps == 0)
                rows =
                [
                    [.. rows.SelectMany(row => row), .. values[(spec.Steps * spec.Channels)..]],
                ];
        }
        foreach (
            DenseSpec layer in spec.Dense.Append(new(spec.DecoderSteps > 0 ? 1 : spec.Outputs, spec.OutputActivation))
        )
            rows = Drop(Dense(rows, layer.Units, layer.Activation, layer.L2), layer.Dropout);
        return taken == weights.Length
            ? [.. rows.SelectMany(row => row)]
            : throw new InvalidOperationException("Weights are left over.");
    }

    /// <summary>Takes the next matrix of the weights, with a penalty on its first rows.</summary>
    public Func<double[], double[]> Take(int inputs, int outputs, double l2 = 0, int penalised = 0, bool biases = true)
    {
        int start = taken;
        taken += (inputs + (biases ? 1 : 0)) * outputs;
        for (int i = 0; l2 > 0 && i < penalised * outputs; i++)
            Penalty += l2 * weights[start + i] * weights[start + i];
        return input =>
        {
            double[] sums = biases ? weights.AsSpan(start + inputs * outputs, outputs).ToArray() : new double[outputs];
            for (int i = 0; i < inputs; i++)
            {
                for (int j = 0; j < outputs; j++)
                    sums[j] += input[i] * weights[start + i * outputs + j];
            }
            return sums;
        };
    }

    private static double Activate(Activation activation, double x) =>
        activation switch
        {
            Activation.Identity => x,
            Activation.Relu => Math.Max(0, x),
            Activation.LeakyRelu => Math.Max(0.01 * x, x),
            Activation.Silu => x * Sigmoid(x),
            Activation.Sigmoid => Sigmoid(x),
            Activation.Tanh => Math.Tanh(x),
            _ => throw new ArgumentOutOfRangeException(nameof(activation)),
        };

    private double[][] Apply(SequenceSpec layer, double[][] rows, bool last) =>
        layer switch
        {
            RecurrentSpec cells => Recur(cells, rows)[(last ? ^Math.Max(1, spec.DecoderSteps) : 0)..],
            ConvolutionSpec convolution => Convolve(convolution, rows),
            MaxPoolSpec pool =>
            [
                .. rows.Chunk(pool.Size)
                    .Where(run => run.Length == pool.Size)
                    .Select(run => run.Aggregate((a, b) => [.. a.Zip(b, Math.Max)])),
            ],
            _ => Drop(rows, ((DropoutSpec)layer).Rate),
        };

    private double[][] Recur(RecurrentSpec layer, double[][] rows)
    {
        var cell = new PlainCell(layer);
        Func<double[], double[]> encoder = cell.Bind(this, rows[0].Length);
        Func<double[], double[]> decoder = spec.DecoderSteps > 0 ? cell.Bind(this, rows[0].Length) : null;
        return [.. rows.Select((x, step) => step < rows.Length - spec.DecoderSteps ? encoder(x) : decoder(x))];
    }

    private double[][] Convolve(ConvolutionSpec layer, double[][] rows)
    {
        IEnumerable<double[]> Zeros(int count) =>
            Enumerable.Repeat(new double[rows[0].Length], layer.Padded ? count : 0);
        double[][] padded = [.. Zeros((layer.Kernel - 1) / 2), .. rows, .. Zeros(layer.Kernel / 2)];
        double[][] windows =
        [
            .. Enumerable
                .Range(0, padded.Length - layer.Kernel + 1)
                .Select(at => padded[at..(at + layer.Kernel)].SelectMany(row => row).ToArray()),
        ];
        return Dense(windows, layer.Filters, layer.Activation, l2: 0);
    }

    private double[][] Dense(double[][] rows, int units, Activation activation, double l2)
    {
        Func<double[], double[]> matrix = Take(rows[0].Length, units, l2, rows[0].Length);
        return [.. rows.Select(row => Array.ConvertAll(matrix(row), x => Activate(activation, x)))];
    }

    private double[][] Drop(double[][] rows, double rate) =>
        dropout is null || rate == 0
            ? rows
            :
            [
                .. rows.SelectMany(row => row)
                    .Zip(dropout(dropouts++, rate, rows.Length * rows[0].Length), (x, kept) => x * kept)
                    .Chunk(rows[0].Length),
            ];
}
