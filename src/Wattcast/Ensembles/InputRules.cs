using Wattcast.Models;
using Wattcast.Series;

namespace Wattcast.Ensembles;

/// <summary>Which inputs a model can learn from, and which it can count on for a forecast.</summary>
/// <param name="IsRequired">Marks the inputs that it cannot do without.</param>
/// <param name="DrawsWeather">Whether it makes up for weather that ends before the horizon does.</param>
/// <param name="ReadsRecentWeather">Whether the last weeks of weather are enough for it.</param>
internal sealed record InputRules(Func<string, bool> IsRequired, bool DrawsWeather, bool ReadsRecentWeather = false)
{
    // Half of these are the four weeks that the pretrained network needs to measure the weather's effect.
    private const int RecentDays = 56;

    // Weather that stopped longer ago says nothing of the present, and its place in the last days would be made up.
    private const int MostStaleDays = 3;

    // An input may stop a little before the horizon does, since its last values carry on well enough.
    private const double MostHoursShort = 3;
    private const double MostShareShort = 0.25;

    // Pricing runs a model of the price response bare, so it must learn the weather as that is given.
    public static InputRules Of(Model model) =>
        model is Operational ready
            ? Of(ready.Bare)
            : new(model.Requires, !model.Requires(KnownInput.Price), model.Has(Abilities.ReadsRecentWeather));

    /// <summary>
    /// Whether an input has values until nearly <paramref name="end"/>. Holidays need not: most days are none.
    /// </summary>
    public static bool Covers(KnownInput input, History history, int end)
    {
        int slack = Math.Min(history.Grid.StepsIn(MostHoursShort), (int)(MostShareShort * (end - history.Count)));
        return input.IsHoliday || input.End >= end - slack;
    }

    public bool CanLearn(KnownInput input, History history)
    {
        if (input.IsHoliday)
            return true;
        if (!DrawsWeather || !input.IsWeather)
            return input.CountKnown(history) >= History.LeastKnownShare * history.Count;
        int recent = Math.Max(0, history.Count - RecentDays * history.Grid.StepsPerDay);
        return input.ShareKnown(0, history.Count) >= History.LeastKnownShare
            || (ReadsRecentWeather && input.ShareKnown(recent, history.Count) >= History.LeastKnownShare);
    }

    /// <summary>Whether a forecast up to the interval <paramref name="end"/> can count on one of a model's inputs.</summary>
    public bool CanServe(string name, IReadOnlyList<string> inputs, History history, int end)
    {
        if (IsRequired(name) || name == KnownInput.Holiday)
            return true;
        if (!DrawsWeather || !KnownInput.WeatherNames.Contains(KnownInput.VariableOf(name)))
            return history.Input(name) is { } input && Covers(input, history, end);
        // One station of the leading variable will do. The normals stand in for any other.
        string leading = KnownInput.WeatherNames.First(inputs.Select(KnownInput.VariableOf).Contains);
        int fresh = history.Count - MostStaleDays * history.Grid.StepsPerDay;
        return inputs
            .Select(history.Input)
            .Any(station => station?.Variable == leading && station.End > Math.Max(0, fresh));
    }
}
