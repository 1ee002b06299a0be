using Wattcast.Preparation;
using Wattcast.Series;

namespace Wattcast.Models.Response;

/// <summary>
/// Rolls a response model forward from the end of a history, along many paths of prices at once. One thread uses it.
/// </summary>
internal sealed class ResponseRollout
{
    // A model that feeds on its own output could run away.
    private const float MostDeviations = 12;

    private readonly ResponseFunction function;
    private readonly ResponseRows rows;
    private readonly int end;
    private readonly int offset;
    private readonly int width;
    private readonly float[][] loads;
    private readonly float[][] prices; // [path][position - offset]
    private readonly float[] inputs;
    private readonly float[] outputs;
    private int start;
    private int position;

    public ResponseRollout(ResponseFunction function, History history, int paths, int steps)
    {
        int lookBack = ResponseRows.LookBack(function.Design.Shape, history.Grid);
        var clean = CleanHistory.Recent(history, lookBack);
        this.function = function;
        rows = new ResponseRows(function.Design, clean, steps);
        width = ResponseRows.Width(function.Design);
        end = position = start = clean.End - clean.First;
        offset = Math.Max(0, end - lookBack);
        float[][] Paths(float[] past) =>
            [.. Enumerable.Range(0, paths).Select(float[] (_) => [.. past.AsSpan(offset..end), .. new float[steps]])];
        loads = Paths(rows.Loads);
        prices = Paths(rows.Prices);
        inputs = new float[paths * width];
        outputs = new float[paths];
    }

    /// <summary>
    /// Added to the load of each step from the end of the history, and the last of them to all later ones.
    /// </summary>
    public double[] Corrections { get; init; } = [0];

    private double Correction => Corrections[Math.Min(position - end, Corrections.Length - 1)];

    /// <summary>The loads under each whole tariff, as [path][step], from the start.</summary>
    /// <param name="tariffs">One for each path.</param>
    /// <param name="readings">
    /// The first loads, if they are already known. Every tariff has the same prices there.
    /// </param>
    public double[][] Run(IReadOnlyList<double[]> tariffs, double[]? readings = null)
    {
        Rewind();
        double[][] result = [.. tariffs.Select(tariff => new double[tariff.Length])];
        double[] price = new double[tariffs.Count];
        double[] load = new double[tariffs.Count];
        for (int step = 0; step < tariffs[0].Length; step++)
        {
            for (int path = 0; path < price.Length; path++)
                price[path] = tariffs[path][step];
            if (step < readings?.Length)
                Observe(price[0], readings[step], load);
            else
                Step(price, load);
            for (int path = 0; path < price.Length; path++)
                result[path][step] = load[path];
        }
        return result;
    }

    /// <summary>Goes back to the start, which at first is the end of the history.</summary>
    public void Rewind() => position = start;

    /// <summary>Moves the start to here.</summary>
    public void Mark() => start = position;

    /// <summary>Sets the next interval's price on each of the first so many paths, and gives its load.</summary>
    /// <param name="price">For each path.</param>
    /// <param name="load">For each path.</param>
    /// <param name="surprise">Added to each path's load, and so felt by its later intervals. Empty for none.</param>
    public void Step(ReadOnlySpan<double> price, Span<double> load, ReadOnlySpan<double> surprise = default)
    {
        ResponseDesign design = function.Design;
        for (int path = 0; path < price.Length; path++)
        {
            prices[path][position - offset] = design.ScalePrice(price[path]);
            rows.Write(position, loads[path], prices[path], offset, inputs.AsSpan(path * width, width));
        }
        function.Apply(inputs.AsSpan(0, price.Length * width), outputs.AsSpan(0, price.Length));
        for (int path = 0; path < price.Length; path++)
        {
            load[path] =
                design.ToLoad(Math.Clamp(outputs[path], -MostDeviations, MostDeviations))
                + (surprise.IsEmpty ? 0 : surprise[path]);
            loads[path][position - offset] = design.ScaleLoad(load[path]);
            load[path] += Correction;
        }
        position++;
    }

    private void Observe(double price, double reading, Span<double> load)
    {
        load.Fill(reading);
        for (int path = 0; path < load.Length; path++)
        {
            prices[path][position - offset] = function.Design.ScalePrice(price);
            loads[path][position - offset] = function.Design.ScaleLoad(reading - Correction);
        }
        position++;
    }
}
