using System.Collections;
using NodaTime;
using Wattcast.Series;

namespace Wattcast.Archives;

/// <summary>
/// Named numbers, text and further states: what a model file holds. Names and kinds are part of the file format, so
/// none is ever changed.
/// Reading checks each value, and throws <see cref="InvalidDataException"/> if it is not what was asked for.
/// </summary>
internal sealed class State : IEnumerable<KeyValuePair<string, object>>
{
    private const string KindName = "kind";
    private const long MostSeconds = 100_000_000_000;

    private readonly OrderedDictionary<string, object> values = [];

    public State() { }

    /// <param name="kind">Says which reader takes it.</param>
    public State(string kind) => values[KindName] = kind;

    public string Kind => Text(KindName);

    public void Add(string name, double number) => values.Add(name, number);

    public void Add(string name, bool flag) => Add(name, flag ? 1 : 0);

    public void Add(string name, Instant time) => Add(name, time.ToUnixTimeSeconds());

    public void Add(string name, string text) => values.Add(name, text);

    public void Add(string name, double[] numbers) => values.Add(name, numbers);

    public void Add(string name, float[] numbers) => values.Add(name, numbers);

    public void Add(string name, State part) => values.Add(name, part);

    public void Add(string name, IEnumerable<State> parts) => values.Add(name, parts.ToArray());

    public void Add(string name, IEnumerable<string> texts) =>
        Add(name, texts.Select(text => new State { { "text", text } }));

    public void Add(string name, IEnumerable<double[]> rows) =>
        Add(name, rows.Select(row => new State { { "row", row } }));

    public bool Has(string name) => values.ContainsKey(name);

    public double Number(string name) => Get<double>(name);

    public int Whole(string name, int least, int most) =>
        Number(name) is var number && number >= least && number <= most && double.IsInteger(number)
            ? (int)number
            : throw Invalid(name);

    /// <summary>A count of intervals, no more than the longest horizon has.</summary>
    public int Steps(string name = "steps") => Whole(name, 1, Horizon.MaxSteps);

    public T Choice<T>(string name)
        where T : struct, Enum =>
        (T)Enum.ToObject(typeof(T), Whole(name, 0, 1000)) is var choice && Enum.IsDefined(choice)
            ? choice
            : throw Invalid(name);

    public bool Flag(string name) => Whole(name, 0, 1) == 1;

    public Instant Time(string name) =>
        Number(name) is var seconds && Math.Abs(seconds) < MostSeconds
            ? Instant.FromUnixTimeSeconds((long)seconds)
            : throw Invalid(name);

    public string Text(string name) => Get<string>(name);

    public double[] Numbers(string name, long? count = null) => Sized<double>(name, count);

    public float[] Floats(string name, long? count = null) => Sized<float>(name, count);

    public State Part(string name) => Get<State>(name);

    public T[] Parts<T>(string name, Func<State, T> read, long? count = null) =>
        [.. Sized<State>(name, count).Select(read)];

    public string[] Texts(string name, long? count = null) => Parts(name, part => part.Text("text"), count);

    public double[][] Rows(string name, long? count, long length) =>
        Parts(name, part => part.Numbers("row", length), count);

    /// <summary>Every text of this name, here or in a part at any depth.</summary>
    public IEnumerable<string> TextsWithin(string name) =>
        values.SelectMany(entry =>
            entry.Value switch
            {
                string text when entry.Key == name => [text],
                State part => part.TextsWithin(name),
                State[] parts => parts.SelectMany(part => part.TextsWithin(name)),
                _ => [],
            }
        );

    public IEnumerator<KeyValuePair<string, object>> GetEnumerator() => values.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private static InvalidDataException Invalid(string name) => new($"its value \"{name}\" is missing or out of range");

    private T Get<T>(string name) => values.GetValueOrDefault(name) is T value ? value : throw Invalid(name);

    private T[] Sized<T>(string name, long? count) =>
        Get<T[]>(name) is var array && array.Length == (count ?? array.Length) ? array : throw Invalid(name);
}
