using Wattcast.Numerics;

namespace Wattcast.Neural.Analogs;

/// <summary>One sample's analogs. Each has an outcome, keys, and covariates measured from the sample's own.</summary>
internal sealed unsafe class AnalogSet
{
    /// <summary>The outcome, a one for the intercept and the covariates fill one padded vector.</summary>
    public const int Width = Vectors.Padding;
    public const int FirstCovariate = 2;
    public const int MostCovariates = Width - FirstCovariate;

    /// <summary>In <see cref="Mask"/>, hides an analog from attention.</summary>
    public const float Hidden = -1e4f;

    // The transposer is fast in blocks of this many rows.
    private const int TransposedRows = 8;

    public AnalogSet(Workspace workspace, AnalogSpec spec)
    {
        MaskRow = workspace.Floats(spec.MostAnalogs);
        KeyRows = workspace.Floats(spec.Keys * spec.MostAnalogs);
        ByColumn = workspace.Floats(Width * spec.MostAnalogs);
        ByAnalog = workspace.Floats(Width * spec.MostAnalogs);
    }

    /// <summary>A multiple of 16.</summary>
    public int Count { get; private set; }

    /// <summary>The keys in use. The rest count as zero.</summary>
    public int Keys { get; private set; }

    /// <summary>The outcome, the intercept and the covariates in use.</summary>
    public int Columns { get; private set; }

    /// <summary>[analog]: added to the attention scores.</summary>
    public float* MaskRow { get; }

    /// <summary>[key, analog]</summary>
    public float* KeyRows { get; }

    /// <summary>[column, analog]</summary>
    public float* ByColumn { get; }

    /// <summary>[analog, <see cref="Width"/>]. Columns that are not in use hold finite leftovers.</summary>
    public float* ByAnalog { get; }

    public Span<float> Mask => new(MaskRow, Count);

    public Span<float> Outcomes => new(ByColumn, Count);

    public Span<float> Key(int key) => new(KeyRows + key * Count, Count);

    public Span<float> Covariate(int covariate) => new(ByColumn + (FirstCovariate + covariate) * Count, Count);

    /// <summary>
    /// Sets the sizes. The caller then writes every row, with finite values, and calls <see cref="Seal"/>.
    /// </summary>
    public void Open(int count, int keys, int covariates)
    {
        Count = count;
        Keys = keys;
        Columns = FirstCovariate + covariates;
    }

    public void Seal()
    {
        int rows = Columns <= TransposedRows ? TransposedRows : Width;
        new Span<float>(ByColumn + Count, Count).Fill(1);
        Workspace.Clear(ByColumn + Columns * Count, (rows - Columns) * Count);
        Transposer.Transpose(ByColumn, Count, ByAnalog, Width, rows, Count);
    }
}
