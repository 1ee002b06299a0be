using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>
/// Rows whose stamps and lines both advance evenly. A regular series needs one for each change of offset.
/// </summary>
internal record struct StampRun(Stamp First, int Line)
{
    public int Count { get; private set; } = 1;

    /// <summary>Seconds from one stamp to the next.</summary>
    public long Step { get; private set; }

    public int LineStep { get; private set; }

    public readonly Stamp this[int index] => First with { Clock = First.Clock + index * Step };

    /// <summary>The first two stamps and the last, which show all that the run's even steps do not.</summary>
    public readonly Stamp[] Edges =>
        Count > 2 ? [First, this[1], this[Count - 1]]
        : Count == 2 ? [First, this[1]]
        : [First];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryExtend(Stamp stamp, int line)
    {
        if (stamp.Offset != First.Offset)
            return false;
        if (Count == 1)
            (Step, LineStep) = (stamp.Clock - First.Clock, line - Line);
        else if (stamp.Clock != First.Clock + Count * Step || line != Line + Count * LineStep)
            return false;
        Count++;
        return true;
    }
}

/// <summary>One series' rows in file order. With a store, few of its values stay in memory.</summary>
internal sealed class RawSeries(string name, ValueStore? store = null)
{
    private readonly List<StampRun> runs = [];
    private ValueColumn?[] inputs = [];

    public string Name { get; set; } = name;

    public LoadUnit? Unit { get; set; }

    /// <summary>Why the series cannot be used: the first fault in its rows.</summary>
    public string? Fault { get; set; }

    public int Count { get; private set; }

    public IReadOnlyList<StampRun> Runs => runs;

    public IEnumerable<Stamp> AllStamps =>
        runs.SelectMany(run => Enumerable.Range(0, run.Count).Select(index => run[index]));

    public IEnumerable<Stamp> Edges => runs.SelectMany(run => run.Edges);

    /// <summary>Whether the loads are readings of a register that counts up, to be differenced.</summary>
    public bool IsRunningTotal { get; set; }

    public ValueColumn Loads { get; } = new(store);

    /// <summary>By row, the part of a second that rounding took off its stamp. NaN for none.</summary>
    public ValueColumn Fractions { get; } = new(store);

    /// <summary>What the file gives in place of a unit that is known.</summary>
    public string? UnknownUnit { get; init; }

    /// <summary>Its meter's number, if a spreadsheet has rounded that, so that other meters may have the same.</summary>
    public string? RoundedCode { get; set; }

    public ValueStore? Store => store;

    /// <summary>The earliest <see cref="Stamp.Seconds"/> of a row with a load.</summary>
    public long FirstReading { get; private set; } = long.MaxValue;

    /// <summary>Null if the series has no value for it.</summary>
    public ValueColumn? Input(int slot) => slot < inputs.Length ? inputs[slot] : null;

    /// <summary>Those that reach a line, such as the first of the latest file.</summary>
    public StampRun[] RunsFrom(int line) => [.. runs.Where(run => run.Line + (run.Count - 1) * run.LineStep >= line)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Stamp stamp, int line, double load)
    {
        if (Count == 0 || !CollectionsMarshal.AsSpan(runs)[^1].TryExtend(stamp, line))
            runs.Add(new StampRun(stamp, line));
        if (!double.IsNaN(load))
        {
            Loads[Count] = load;
            FirstReading = Math.Min(FirstReading, stamp.Seconds);
        }
        Count++;
    }

    /// <summary>Sets an input of the row that was added last.</summary>
    public void SetInput(int slot, double value)
    {
        if (double.IsNaN(value))
            return;
        if (slot >= inputs.Length)
            Array.Resize(ref inputs, slot + 1);
        (inputs[slot] ??= new(store))[Count - 1] = value;
    }

    /// <summary>Changes the stamps of the rows from a line on.</summary>
    public void Restamp(Func<Stamp, Stamp> change, int firstLine = 0)
    {
        StampRun[] old = [.. runs];
        runs.Clear();
        (Count, FirstReading) = (0, long.MaxValue);
        foreach (StampRun run in old)
        {
            for (int index = 0, line = run.Line; index < run.Count; index++, line += run.LineStep)
                Add(line >= firstLine ? change(run[index]) : run[index], line, Loads[Count]);
        }
    }

    public int LineOf(int row)
    {
        int run = 0;
        while (row >= runs[run].Count)
            row -= runs[run++].Count;
        return runs[run].Line + row * runs[run].LineStep;
    }
}
