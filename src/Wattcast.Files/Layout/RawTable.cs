using NodaTime;
using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>What layouts found in the files, before any clock is applied.</summary>
internal sealed class RawTable : IDisposable
{
    private readonly Dictionary<string, RawSeries>.AlternateLookup<ReadOnlySpan<char>> byName = new Dictionary<
        string,
        RawSeries
    >().GetAlternateLookup<ReadOnlySpan<char>>();

    /// <summary>In order of first appearance.</summary>
    public List<RawSeries> Series { get; } = [];

    /// <summary>
    /// Those that the latest table gave rows to. Its clock concerns only these, however many files came before.
    /// </summary>
    public HashSet<RawSeries> Latest { get; } = [];

    /// <summary>The inputs' names, by slot.</summary>
    public List<string> Inputs { get; } = [];

    /// <summary>The first few series that were not asked for.</summary>
    public HashSet<string> PassedOver { get; } = [];

    public List<Notice> Notices { get; } = [];

    public List<Decision> Decisions { get; } = [];

    /// <summary>Null until a layout has applied one. The user's options alone then hold.</summary>
    public TableClock? Clock { get; set; }

    /// <summary>A zone that keeps the clock rules that a file gives. It need not be in the site's country.</summary>
    public DateTimeZone? DescribedZone { get; set; }

    public LineMap Lines { get; } = new();

    public ValueStore Store { get; } = new();

    /// <summary>While a folder is read: what to call the current file's series, if it names none.</summary>
    public string? MeterOfFile { get; set; }

    public void Dispose() => Store.Dispose();

    public RawSeries Named(ReadOnlySpan<char> name)
    {
        if (!byName.TryGetValue(name, out RawSeries? series))
        {
            Series.Add(series = new RawSeries(name.ToString(), Store));
            byName.Dictionary.Add(series.Name, series);
        }
        return series;
    }

    /// <summary>Adds a series, or its rows to the one of that name from an earlier table.</summary>
    public void Join(RawSeries series)
    {
        if (byName.Dictionary.TryAdd(series.Name, series))
            Series.Add(series);
        else
            Sums.Append(series, byName.Dictionary[series.Name], Inputs.Count);
        Latest.Add(byName.Dictionary[series.Name]);
    }

    public void PassOver(ReadOnlySpan<char> name)
    {
        if (PassedOver.Count <= Wording.MostListed)
            PassedOver.GetAlternateLookup<ReadOnlySpan<char>>().Add(name);
    }

    public int InputSlot(string name)
    {
        int slot = Inputs.FindIndex(other => other.Equals(name, StringComparison.OrdinalIgnoreCase));
        if (slot < 0)
            Inputs.Add(name);
        return slot < 0 ? Inputs.Count - 1 : slot;
    }

    /// <summary>Says it once, however many files it is true of.</summary>
    public void Note(Notice notice)
    {
        if (!Notices.Contains(notice))
            Notices.Add(notice);
    }

    /// <summary>Records what was decided and why, once however many files it is true of.</summary>
    public void Decide(string topic, string text) => Decide(new(topic, text));

    public void Decide(string topic, Notice notice) => Decide(new(topic, notice.Message, notice));

    /// <summary>Such as "load.csv, line 7".</summary>
    public string Place(RawSeries series, int row) => Lines.Place(series.LineOf(row));

    private void Decide(Decision decision)
    {
        if (!Decisions.Contains(decision))
            Decisions.Add(decision);
    }
}
