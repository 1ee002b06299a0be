namespace Wattcast.Files;

/// <summary>Counts cases of a fault, and keeps the first few for the message.</summary>
internal sealed class Examples<T>
{
    private const int MostKept = 3;

    public int Count { get; private set; }

    public List<T> First { get; } = [];

    public void Add(T example)
    {
        if (Count++ < MostKept)
            First.Add(example);
    }

    public string Describe(Func<T, string> describe) =>
        string.Join("; ", First.Select(describe))
        + (Count > MostKept ? $"; and {Wording.Count(Count - MostKept, "other")}" : "");
}
