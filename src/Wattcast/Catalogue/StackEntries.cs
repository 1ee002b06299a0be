using Wattcast.Ensembles;
using Wattcast.Models;

namespace Wattcast.Catalogue;

/// <summary>The catalogue's stacks. A member's own option is written member.option=value.</summary>
internal static class StackEntries
{
    private const int MostMembers = 8;

    public static IEnumerable<CatalogueEntry> All { get; } =
    [
        new("lstm-elm", "Xu and others' LSTM and extreme learning machine, joined by least squares", options =>
            Stacked(options, ["lstm", "elm"], "window", "units", "calendar", "base", "batch", "steps", "rate", "loss")
        ),
        new("stack", "Any models, joined by least squares. Give a member an option as in lstm.window=24", options =>
            Stacked(options, options.Text("members", "ridge+dense", "The models to join").Split('+'), "batch", "steps")
        ),
    ];

    /// <param name="options">What the user gave.</param>
    /// <param name="names">The members.</param>
    /// <param name="shared">Options that go to every member that has them.</param>
    private static Stack Stacked(OptionReader options, string[] names, params string[] shared)
    {
        if (names.Length is < 2 or > MostMembers || names.Contains("stack"))
            throw options.Wrong(
                "members",
                string.Join('+', names),
                $"from 2 to {MostMembers} other models, like ridge+lstm"
            );
        bool joinsByNetwork = options.Choice(
            "stack",
            false,
            "How the members are joined",
            ("linear", false),
            ("mlp", true)
        );
        Dictionary<string, string> given = shared
            .Select(key =>
                KeyValuePair.Create(
                    key,
                    options.Text(key, OptionReader.FromData, "Passed to each member that takes it")
                )
            )
            .Where(option => option.Value != OptionReader.FromData)
            .ToDictionary();

        Model Member(string name)
        {
            Dictionary<string, string> own = options.Prefixed(name + ".");
            foreach (
                ModelOption option in ModelCatalogue.Find(name).Options.Where(option => given.ContainsKey(option.Name))
            )
                own.TryAdd(option.Name, given[option.Name]);
            return ModelCatalogue.Bare(new ModelSpec(name, own));
        }

        return new Stack(options.Model, [.. names.Select(Member)], joinsByNetwork);
    }
}
