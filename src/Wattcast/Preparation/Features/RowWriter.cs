namespace Wattcast.Preparation.Features;

/// <summary>Fills one row of features, column by column.</summary>
internal ref struct RowWriter(Span<float> row, double level, double scale)
{
    // After a long shutdown the scale is tiny, and one real reading would otherwise swamp a row.
    public const double MostScales = 50;

    private readonly Span<float> row = row;
    private readonly double perScale = scale > 0 ? 1 / scale : 0;

    public int Count { get; private set; }

    public void Add(double value) => row[Count++] = (float)value;

    public void Add(bool flag) => Add(flag ? 1.0 : 0);

    public void AddLoad(double load) => AddChange(load - level);

    public void AddChange(double change) => Add(double.ClampNative(change * perScale, -MostScales, MostScales));

    /// <summary>The sine and cosine of the first so many multiples of an angle.</summary>
    public void AddHarmonics(double angle, int count, double size = 1)
    {
        (double sin, double cos) = Math.SinCos(angle);
        double sinK = sin;
        double cosK = cos;
        for (int harmonic = 0; harmonic < count; harmonic++)
        {
            Add(size * sinK);
            Add(size * cosK);
            (sinK, cosK) = (sinK * cos + cosK * sin, cosK * cos - sinK * sin);
        }
    }
}
