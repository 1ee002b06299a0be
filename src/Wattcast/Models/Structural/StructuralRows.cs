using Wattcast.Preparation;
using Wattcast.Series;

namespace Wattcast.Models.Structural;

/// <summary>The calendar and the inputs of some days, as one row for each bin.</summary>
internal sealed class StructuralRows
{
    private readonly IReadOnlyList<InputScale> inputs;
    private readonly WeatherColumns weather;

    public StructuralRows(HourGrid hours, History history, IReadOnlyList<InputScale> inputs, int harmonics)
        : this(
            hours,
            new DayColumns(hours, history.Calendar, harmonics),
            inputs,
            [.. inputs.Select(input => hours.Filled(input, history))]
        ) { }

    private StructuralRows(HourGrid hours, DayColumns days, IReadOnlyList<InputScale> inputs, double[][] values)
    {
        this.inputs = inputs;
        weather = new(hours, days, inputs, values);
        Hours = hours;
        Days = days;
        Values = values;
        Width = days[0].Length + WeatherColumns.Width(inputs);
    }

    public HourGrid Hours { get; }

    public DayColumns Days { get; }

    /// <summary>[input][bin], standardised.</summary>
    public double[][] Values { get; }

    public int Width { get; }

    /// <summary>The same days in other weather, given as <see cref="Values"/> is.</summary>
    public StructuralRows With(double[][] values) => new(Hours, Days, inputs, values);

    public bool IsOff(int bin) => Days.IsOff[bin / Hours.Slots];

    public Span<float> Write(int bin, Span<float> row)
    {
        ReadOnlySpan<float> calendar = Days[bin / Hours.Slots];
        calendar.CopyTo(row);
        weather.Write(bin, row[calendar.Length..]);
        return row;
    }
}
