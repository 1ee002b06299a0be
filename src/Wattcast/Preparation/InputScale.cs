using Wattcast.Archives;
using Wattcast.Series;

namespace Wattcast.Preparation;

/// <summary>How a known input is brought to mean 0 and deviation 1, as measured in training.</summary>
internal sealed record InputScale(string Name, double Mean, double Deviation)
{
    public static InputScale Measure(KnownInput input, History history)
    {
        (double mean, double deviation) = Statistics.Moments(
            input.Values.AsSpan(0, Math.Min(history.Count, input.Values.Length))
        );
        return new(input.Name, mean, deviation);
    }

    /// <summary>
    /// The standardised input from interval <paramref name="first"/> up to <paramref name="end"/>, with its gaps
    /// filled.
    /// </summary>
    public double[] Read(History history, int first, int end) => ReadAsOf(history, history.Count, first, end);

    /// <summary>Whether an origin inside the history saw other values than the history's own does.</summary>
    public bool IsRevised(History history, int known) =>
        known < history.Count && history.Input(Name) is { IsIssued: true };

    /// <summary>
    /// As <see cref="Read"/>, for the forecast that was issued when <paramref name="known"/> intervals were known.
    /// </summary>
    public double[] ReadAsOf(History history, int known, int first, int end)
    {
        KnownInput? input = history.Input(Name);
        var values = new double[end - first];
        if (input is not null && Deviation > 0)
        {
            input.Read(known + history.Delay, first, values);
            foreach (ref double value in values.AsSpan())
                value = (value - Mean) / Deviation;
        }
        if (input is { IsHoliday: true })
            values.AsSpan().Replace(double.NaN, -Mean / Deviation);
        GapFiller.ForInputs.Fill(values, history.Grid, first);
        return values;
    }

    public static InputScale Load(State state) =>
        new(state.Text("name"), state.Number("mean"), state.Number("deviation"));

    public State Save() =>
        new()
        {
            { "name", Name },
            { "mean", Mean },
            { "deviation", Deviation },
        };
}
