namespace Wattcast.Series;

/// <summary>One forecast of an input, on the load's grid.</summary>
/// <param name="Known">The first origin at which it existed.</param>
/// <param name="First">The interval of its first value.</param>
/// <param name="Values">NaN is missing.</param>
internal sealed record Vintage(int Known, int First, double[] Values)
{
    public int End => First + Values.Length;
}

/// <summary>
/// The successive forecasts of one input. Each question names an origin, and is answered from the issues known by then.
/// </summary>
internal sealed class Vintages
{
    private readonly Vintage[] issues;
    private readonly int[] ends; // [n]: the furthest end among the first n issues
    private readonly int[] settled; // [n]: no issue after the first n touches an interval before this
    private readonly double[] latest;

    /// <param name="issues">Oldest first.</param>
    public Vintages(Vintage[] issues)
    {
        this.issues = issues;
        ends = new int[issues.Length + 1];
        settled = new int[issues.Length + 1];
        settled[^1] = int.MaxValue;
        for (int next = 0; next < issues.Length; next++)
            ends[next + 1] = Math.Max(ends[next], issues[next].End);
        for (int back = issues.Length - 1; back >= 0; back--)
            settled[back] = Math.Min(settled[back + 1], issues[back].First);
        latest = new double[ends[^1]];
        Array.Fill(latest, double.NaN);
        foreach (Vintage issue in issues)
            Overlay(issue, 0, latest);
    }

    public bool HasIssueAfter(int origin) => KnownAt(origin) < issues.Length;

    public int End(int origin) => ends[KnownAt(origin)];

    public Vintages From(int first) =>
        new([.. issues.Select(issue => issue with { Known = issue.Known - first, First = issue.First - first })]);

    /// <summary>
    /// For each interval from <paramref name="first"/>, the latest value known at the origin, or NaN.
    /// </summary>
    public void Read(int origin, int first, Span<double> values)
    {
        int known = KnownAt(origin);
        int open = Math.Clamp(settled[known], first, first + values.Length);
        values.Fill(double.NaN);
        Overlay(new Vintage(0, 0, latest), first, values[..(open - first)]);
        int oldest = known;
        while (oldest > 0 && ends[oldest] > open)
            oldest--;
        foreach (Vintage issue in issues.AsSpan(oldest..known))
            Overlay(issue, open, values[(open - first)..]);
    }

    /// <summary>How many of the first intervals had a forecast by the time that they were to be predicted.</summary>
    public int CountForeseen(int count, int delay)
    {
        var foreseen = new bool[count];
        foreach (Vintage issue in issues)
        {
            for (
                int index = Math.Max(0, Math.Max(issue.First, issue.Known - delay));
                index < Math.Min(count, issue.End);
                index++
            )
                foreseen[index] |= !double.IsNaN(issue.Values[index - issue.First]);
        }
        return foreseen.AsSpan().Count(true);
    }

    private static void Overlay(Vintage issue, int first, Span<double> values)
    {
        for (
            int index = Math.Max(first, issue.First), end = Math.Min(first + values.Length, issue.End);
            index < end;
            index++
        )
        {
            if (!double.IsNaN(issue.Values[index - issue.First]))
                values[index - first] = issue.Values[index - issue.First];
        }
    }

    private int KnownAt(int origin)
    {
        int low = 0;
        int high = issues.Length;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = issues[middle].Known <= origin ? (middle + 1, high) : (low, middle);
        }
        return low;
    }
}
