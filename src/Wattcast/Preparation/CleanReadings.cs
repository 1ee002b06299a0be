using Wattcast.Series;

namespace Wattcast.Preparation;

/// <summary>
/// The part of a <see cref="CleanHistory"/> that depends on the readings alone, so views can share it.
/// </summary>
internal sealed class CleanReadings
{
    private const int None = -1;

    private readonly TimeGrid grid;
    private readonly Lazy<int[]>? latestFilledFromAfter; // Null if there is no gap.

    private CleanReadings(TimeGrid grid, int first, double[] trusted, Faults faults)
    {
        this.grid = grid;
        First = first;
        Trusted = trusted;
        Faults = faults;
        HasExported = Array.Exists(trusted, value => value < 0);
        Filled = trusted;
        if (Array.Exists(trusted, double.IsNaN))
        {
            Filled = [.. trusted];
            GapFiller.ForLoad.Fill(Filled, grid, first);
            latestFilledFromAfter = new(TraceFills);
        }
        Sums = new RunningSums(Filled, first);
        Sizes = HasExported ? new RunningSums(Filled, first, absolute: true) : Sums;
    }

    /// <summary>The interval at which the arrays start.</summary>
    public int First { get; }

    /// <summary>NaN where a reading is missing or suspect.</summary>
    public double[] Trusted { get; }

    public double[] Filled { get; }

    public Faults Faults { get; }

    /// <summary>By interval; see <see cref="Faults.Unusual"/>.</summary>
    public Dictionary<int, double> Unusual { get; private init; } = [];

    public bool HasExported { get; }

    public RunningSums Sums { get; }

    /// <summary>Of absolute values.</summary>
    public RunningSums Sizes { get; }

    public static CleanReadings Of(History history, int first)
    {
        double[] trusted = history.Readings[first..].ToArray();
        var faults = new Faults(trusted, history.Grid, ClosedSpells(history, first), index =>
            history.IsExcluded(first + index)
        );
        Dictionary<int, double> unusual = [];
        foreach (int index in faults.Unusual.SelectMany(run => run.Indexes))
            unusual[first + index] = trusted[index];
        foreach (Stretch run in faults.Suspect)
            trusted.AsSpan(run.Start, run.Length).Fill(double.NaN);
        // Suspect readings are better than none.
        if (!Array.Exists(trusted, double.IsFinite))
            history.Readings[first..].CopyTo(trusted);
        return new(history.Grid, first, trusted, faults) { Unusual = unusual };
    }

    /// <summary>A stretch of them, with its gaps filled from that stretch alone.</summary>
    public CleanReadings Refilled(int start, int end) =>
        new(grid, start, Trusted[(start - First)..(end - First)], Faults);

    /// <summary>
    /// The latest interval before an origin that was filled from a reading at or after it; below
    /// <see cref="First"/> if there is none.
    /// </summary>
    public int LatestFilledFromAfter(int origin)
    {
        bool isInside = (uint)(origin - First) < (uint)Trusted.Length;
        return First
            + (isInside && latestFilledFromAfter is not null ? latestFilledFromAfter.Value[origin - First] : None);
    }

    /// <summary>The site's own closed days, counted from the first interval.</summary>
    private static List<Stretch> ClosedSpells(History history, int first)
    {
        List<Stretch> spells = [];
        IReadOnlySet<int> closed = history.Rules.Closed;
        for (int index = first; index < history.Count && closed.Count > 0; index++)
        {
            if (closed.Contains(history.Grid.Clock(index).Day))
                Stretch.Extend(spells, index - first);
        }
        return spells;
    }

    private int[] TraceFills()
    {
        var sources = new int[Trusted.Length];
        GapFiller.ForLoad.Fill(Trusted.ToArray(), grid, First, sources);
        var latest = new int[Trusted.Length];
        Stack<int> waiting = []; // Filled positions whose source the origin may not have passed yet.
        for (int origin = 0; origin < latest.Length; origin++)
        {
            while (waiting.Count > 0 && sources[waiting.Peek()] < origin)
                waiting.Pop();
            latest[origin] = waiting.Count > 0 ? waiting.Peek() : None;
            if (sources[origin] > origin)
                waiting.Push(origin);
        }
        return latest;
    }
}
