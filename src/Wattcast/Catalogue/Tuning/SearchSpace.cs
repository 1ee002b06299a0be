using Wattcast.Numerics;
using Wattcast.Series;
using static System.FormattableString;

namespace Wattcast.Catalogue.Tuning;

/// <summary>
/// A model, with some options fixed and others to be searched. Every candidate that it gives is one that the catalogue
/// accepts.
/// </summary>
internal sealed class SearchSpace
{
    public const int MostCandidates = 1000;
    private const int DrawsPerTrial = 100;

    private readonly ModelSpec model;

    /// <param name="model">With the options that stay fixed.</param>
    /// <param name="axes">If there are none, a few values around the model's defaults.</param>
    /// <exception cref="OptionException">The model does not take these options or values.</exception>
    public SearchSpace(ModelSpec model, IReadOnlyList<SearchAxis> axes)
    {
        this.model = model;
        Axes = axes.Count > 0 ? axes : UsualAxes.For(model);
        HashSet<string> keys = [.. model.Options.Keys];
        if (Axes.FirstOrDefault(axis => !keys.Add(axis.Key)) is { } repeated)
            throw new OptionException(
                $"The option {repeated.Key} is given twice. Fix it in --model, or list its values in one --try."
            );
        // A wrong value is refused whether or not a random search would draw it.
        foreach (SearchAxis varied in Axes)
        {
            foreach (string value in varied.Values)
                Candidate(Axes.Select(axis => axis == varied ? value : axis.Values[0]));
        }
    }

    public IReadOnlyList<SearchAxis> Axes { get; }

    /// <summary>Every combination, with the last axis changing fastest.</summary>
    public ModelSpec[] Grid()
    {
        double count = Axes.Aggregate(1.0, (product, axis) => product * axis.Values.Count);
        if (count > MostCandidates)
        {
            throw new OptionException(
                Invariant($"The grid has {count:N0} candidates, and the limit is {MostCandidates:N0}. ")
                    + "Try fewer values, or draw some with --trials 50."
            );
        }
        IEnumerable<string[]> rows =
        [
            [],
        ];
        foreach (SearchAxis axis in Axes)
            rows = rows.SelectMany(row => axis.Values.Select(value => (string[])[.. row, value]));
        return [.. rows.Select(Candidate)];
    }

    /// <summary>
    /// Different candidates: fewer than asked for if the space is small. More trials extend the same sequence.
    /// </summary>
    public ModelSpec[] Sample(int trials, int seed)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(trials, MostCandidates);
        var random = new SeededRandom(seed);
        return
        [
            .. Enumerable
                .Range(0, trials * DrawsPerTrial)
                .Select(_ => Axes.Select(axis => axis.Draw(random)).ToArray())
                .DistinctBy(values => string.Join(',', values))
                .Take(trials)
                .Select(Candidate),
        ];
    }

    private ModelSpec Candidate(IEnumerable<string> values)
    {
        var chosen = Axes.Zip(values, (axis, value) => KeyValuePair.Create(axis.Key, value));
        ModelSpec candidate = model with
        {
            Options = new OrderedDictionary<string, string>(model.Options.Concat(chosen)),
        };
        ModelCatalogue.Bare(candidate);
        return candidate;
    }
}
