namespace Wattcast.Preparation.Features;

/// <summary>Rows of features, each for one origin and lead.</summary>
/// <param name="values">[row, column].</param>
/// <param name="Width">Columns in a row.</param>
/// <param name="Rows">What each row stands for.</param>
internal sealed class FeatureTable(float[] values, int Width, FeatureRow[] Rows)
{
    public int Width { get; } = Width;

    public FeatureRow[] Rows { get; } = Rows;

    public int Count => Rows.Length;

    public float[] Values => values;

    public ReadOnlySpan<float> this[int row] => values.AsSpan(row * Width, Width);

    public static FeatureTable Join(FeatureTable[] tables)
    {
        var joined = new float[tables.Sum(table => table.Values.Length)];
        int at = 0;
        foreach (FeatureTable table in tables)
        {
            table.Values.CopyTo(joined, at);
            at += table.Values.Length;
        }
        return new(joined, tables[0].Width, [.. tables.SelectMany(table => table.Rows)]);
    }

    /// <summary>Turns one output for each row back into the load's unit.</summary>
    public double[] ToLoad(Func<int, double> output) =>
        [.. Rows.Select((row, index) => row.Level + row.Scale * output(index))];
}

/// <summary>One origin and lead. Loads in its features and its target are taken less Level, over Scale.</summary>
/// <param name="End">How many intervals were known.</param>
/// <param name="Lead">Intervals from there to the target.</param>
/// <param name="Level">The load that a target of zero stands for.</param>
/// <param name="Scale">The load's size.</param>
/// <param name="Target">NaN if it is not known.</param>
internal readonly record struct FeatureRow(int End, int Lead, double Level, double Scale, float Target);
