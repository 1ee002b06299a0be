using Wattcast.Series;

namespace Wattcast.Preparation.Features;

/// <summary>Builds rows for origins inside, or at the end of, one cleaned history.</summary>
internal sealed class FeatureBuilder
{
    private const int MostColumns = 128,
        MostColumnsPerInput = 64;

    private readonly FeatureSet set;
    private readonly CleanHistory clean;
    private readonly WorkCalendar calendar;
    private readonly InputFeatures[] inputs;

    public FeatureBuilder(FeatureSet set, CleanHistory clean)
    {
        (this.set, this.clean) = (set, clean);
        calendar = new WorkCalendar(clean, set.Steps);
        inputs = [.. set.Inputs.Select(input => new InputFeatures(input, clean, set.Steps))];
    }

    public FeatureTable Build(IReadOnlyList<OriginRows> origins)
    {
        int width = Write(
            new LoadFeatures(clean, calendar, clean.End),
            inputs,
            0,
            new float[MostColumns + MostColumnsPerInput * inputs.Length]
        );
        var rows = new FeatureRow[origins.Sum(origin => origin.Leads.Length)];
        var values = new float[rows.Length * width];
        int count = 0;
        foreach ((int end, int[] leads) in origins)
        {
            var load = new LoadFeatures(clean, calendar, end);
            InputFeatures[] known =
            [
                .. set.Inputs.Select(
                    (input, slot) =>
                        input.IsRevised(clean.History, end)
                            ? InputFeatures.AsOf(input, clean, set.Steps, end)
                            : inputs[slot]
                ),
            ];
            foreach (int lead in leads)
            {
                Write(load, known, lead, values.AsSpan(count * width, width));
                double target =
                    (clean.Trusted(end + lead) - load.Level) / (load.Scale > 0 ? load.Scale : double.PositiveInfinity);
                rows[count++] = new FeatureRow(end, lead, load.Level, load.Scale, (float)Math.Clamp(target, -50, 50));
            }
        }
        return new FeatureTable(values, width, rows);
    }

    private int Write(LoadFeatures load, InputFeatures[] known, int lead, Span<float> row)
    {
        var writer = new RowWriter(row, load.Level, load.Scale);
        var target = new TargetTime(clean.Grid, load.End, lead);
        load.Write(target, ref writer);
        CalendarFeatures.Write(calendar, clean.Grid, target, set.HasSeasons, ref writer);
        foreach (InputFeatures input in known)
            input.Write(target, set.HasSeasons, ref writer);
        if (set.HasAge)
            writer.Add(Math.Log(Math.Min(28, (load.End - clean.First) * clean.Grid.Step.TotalDays)));
        return writer.Count;
    }
}

/// <summary>An interval to predict, and the latest known intervals that are like it.</summary>
internal readonly struct TargetTime
{
    public TargetTime(TimeGrid grid, int end, int lead)
    {
        (End, Index, Clock) = (end, end + lead, grid.Clock(end + lead));
        HoursAhead = (lead + 0.5) * grid.StepSeconds / 3600;
        DaysBack = LikeDays.NearestKnown(grid, end, Index);
        WeekDaysBack = (DaysBack + 6) / 7 * 7;
        (DayAgo, WeekAgo) = (grid.AddDays(Index, -DaysBack), grid.AddDays(Index, -WeekDaysBack));
    }

    public int End { get; }

    public int Index { get; }

    public ClockTime Clock { get; }

    public double HoursAhead { get; }

    /// <summary>Days back to <see cref="DayAgo"/>, the same time on the latest known day.</summary>
    public int DaysBack { get; }

    /// <summary>Days back to <see cref="WeekAgo"/>, the same time on the latest known such weekday.</summary>
    public int WeekDaysBack { get; }

    public int DayAgo { get; }

    public int WeekAgo { get; }
}
