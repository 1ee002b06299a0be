namespace Wattcast.Preparation;

/// <summary>Consecutive intervals, from Start up to but not including End.</summary>
internal readonly record struct Stretch(int Start, int End)
{
    public int Length => End - Start;

    public IEnumerable<int> Indexes => Enumerable.Range(Start, Length);

    /// <summary>The runs of NaN, but for the indexes that are excluded.</summary>
    public static List<Stretch> Missing(ReadOnlySpan<double> values, Predicate<int>? isExcluded = null)
    {
        List<Stretch> gaps = [];
        for (int index = 0; index < values.Length; index++)
        {
            if (double.IsNaN(values[index]) && isExcluded?.Invoke(index) != true)
                Extend(gaps, index);
        }
        return gaps;
    }

    /// <summary>Adds an index to the last run if it follows on, and otherwise starts a new one.</summary>
    public static void Extend(List<Stretch> runs, int index)
    {
        if (runs.Count > 0 && runs[^1].End == index)
            runs[^1] = runs[^1] with { End = index + 1 };
        else
            runs.Add(new(index, index + 1));
    }
}
