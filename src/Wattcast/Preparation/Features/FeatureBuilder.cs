using Wattcast.Series;

namespace Wattcast.Preparation.Features;

/// <summary>Builds rows for origins inside, or at the end of, one cleaned history.</summary>
internal sealed class FeatureBuilder(FeatureSet set, CleanHistory clean)
{
    // Room for the trial row that finds the width.
    private const int MostColumns = 256;
    private const int MostColumnsPerInput = 64;

    private readonly FeatureBlock[] blocks = [.. set.Blocks];
    private readonly bool hasSeasons = set.HasSeasons;
    private readonly InputFeatures[] inputs =
    [
        .. set.Inputs.Select(input => new InputFeatures(input, clean, set.Steps)),
    ];

    public FeatureTable Build(IReadOnlyList<OriginLeads> origins)
    {
        int width = Write(At(clean.End), 0, new float[MostColumns + MostColumnsPerInput * inputs.Length]);
        var rows = new FeatureRow[origins.Sum(origin => origin.Leads.Length)];
        var values = new float[rows.Length * width];
        int count = 0;
        foreach ((int end, int[] leads) in origins)
        {
            OriginFeatures origin = At(end);
            LoadFeatures load = origin.Load;
            double divisor = load.Scale > 0 ? load.Scale : double.PositiveInfinity;
            foreach (int lead in leads)
            {
                Write(origin, lead, values.AsSpan(count * width, width));
                double target = (clean.Trusted(end + lead) - load.Level) / divisor;
                target = Math.Clamp(target, -RowWriter.MostScales, RowWriter.MostScales);
                rows[count++] = new FeatureRow(end, lead, load.Level, load.Scale, (float)target);
            }
        }
        return new FeatureTable(values, width, rows);
    }

    private OriginFeatures At(int end)
    {
        InputFeatures InputAsOf(InputScale input, int slot) =>
            input.IsRevised(clean.History, end) ? InputFeatures.AsOf(input, clean, set.Steps, end) : inputs[slot];

        CleanHistory known = clean.AsOf(end);
        return new(known, new LoadFeatures(known, end), [.. set.Inputs.Select(InputAsOf)], hasSeasons);
    }

    private int Write(OriginFeatures origin, int lead, Span<float> row)
    {
        var writer = new RowWriter(row, origin.Load.Level, origin.Load.Scale);
        var target = new TargetTime(clean.Grid, origin.Load.End, lead);
        foreach (FeatureBlock block in blocks)
            block.Write(origin, target, ref writer);
        return writer.Count;
    }
}
