using Wattcast.Series;

namespace Wattcast.Catalogue;

/// <summary>A model as users write it: name:key=value,key=value.</summary>
internal sealed record ModelSpec(string Name, IReadOnlyDictionary<string, string> Options)
{
    public static ModelSpec Parse(string text)
    {
        string[] halves = text.ToLowerInvariant().Split(':', 2, StringSplitOptions.TrimEntries);
        OrderedDictionary<string, string> options = [];
        foreach (
            string pair in halves
                .Skip(1)
                .SelectMany(half =>
                    half.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                )
        )
        {
            if (pair.Split('=', StringSplitOptions.TrimEntries) is not [{ Length: > 0 } key, { Length: > 0 } value])
                throw new OptionException(
                    $"\"{pair}\" in the model \"{text}\" is not an option. Write options like lstm:window=10,units=60."
                );
            if (!options.TryAdd(key, value))
                throw new OptionException($"The model \"{text}\" gives {key} twice. Keep one.");
        }
        return new(halves[0], options);
    }

    public override string ToString() =>
        Options.Count == 0
            ? Name
            : $"{Name}:{string.Join(',', Options.Select(option => $"{option.Key}={option.Value}"))}";
}
