using System.Numerics.Tensors;
using Wattcast.Archives;
using Wattcast.Preparation;
using Wattcast.Series;

namespace Wattcast.Models.Structural;

/// <summary>
/// A site's load as a function of its calendar and its inputs alone, up to a slowly changing level: one regression for
/// each hour of the day. It reads no earlier load, so it serves any lead, and is cheap to run in many weathers.
/// </summary>
/// <param name="Inputs">All but the holidays.</param>
/// <param name="Harmonics">Of the year; none if it has not seen every season.</param>
/// <param name="Weights">[slot][column], in the load's unit.</param>
internal sealed record LoadResponse(IReadOnlyList<InputScale> Inputs, int Harmonics, float[][] Weights)
{
    private const int MostHarmonics = 52;

    public static LoadResponse Load(State state)
    {
        InputScale[] inputs = state.Parts("inputs", InputScale.Load);
        if (inputs.DistinctBy(input => input.Name).Count() < inputs.Length)
            throw new InvalidDataException("it names an input twice");
        int harmonics = state.Whole("harmonics", 0, MostHarmonics);
        int width = DayColumns.Width(harmonics) + WeatherColumns.Width(inputs);
        float[] weights = state.Floats("weights", (long)width * state.Whole("slots", 1, 24));
        return new(inputs, harmonics, [.. weights.Chunk(width)]);
    }

    /// <summary>The least-squares factor from fitted loads to readings, over some bins; one if they have none.</summary>
    public static double Level(ReadOnlySpan<double> loads, ReadOnlySpan<double> fitted)
    {
        double products = 0;
        double squares = 0;
        for (int bin = 0; bin < loads.Length; bin++)
        {
            if (double.IsNaN(loads[bin]))
                continue;
            products += loads[bin] * fitted[bin];
            squares += fitted[bin] * fitted[bin];
        }
        return squares > 0 ? products / squares : 1;
    }

    public State Save()
    {
        float[] weights = [.. Weights.SelectMany(slot => slot)];
        return new()
        {
            { "inputs", Inputs.Select(input => input.Save()) },
            { "harmonics", Harmonics },
            { "slots", Weights.Length },
            { "weights", weights },
        };
    }

    /// <summary>The days of the intervals from <paramref name="first"/> up to <paramref name="end"/>.</summary>
    public StructuralRows Rows(History history, int first, int end) =>
        new(new HourGrid(history.Grid, first, end), history, Inputs, Harmonics);

    /// <summary>[bin]: the load at a level of one, and zero before the bin <paramref name="from"/>.</summary>
    public double[] Fitted(StructuralRows rows, int from = 0)
    {
        var fitted = new double[rows.Hours.Count];
        var row = new float[rows.Width];
        var products = new float[rows.Width];
        for (int bin = from; bin < fitted.Length; bin++)
        {
            // Summed in order, so that every machine gives the same bits.
            TensorPrimitives.Multiply(rows.Write(bin, row), Weights[bin % Weights.Length], products);
            foreach (float product in products)
                fitted[bin] += product;
        }
        return fitted;
    }
}
