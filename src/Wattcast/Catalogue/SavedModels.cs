using Wattcast.Archives;
using Wattcast.Models;
using Wattcast.Models.Pretrained;
using Wattcast.Series;

namespace Wattcast.Catalogue;

/// <summary>
/// An open model file, as a model: fitting it to a series gives that series' saved model, with no training.
/// </summary>
internal sealed class SavedModels : Model, IDisposable
{
    private const int NamesShown = 5;

    private readonly ArchiveReader archive;

    public SavedModels(string path)
    {
        Name = path;
        archive = new ArchiveReader(path);
        try
        {
            Series =
            [
                .. archive.Names.Where(name =>
                    !name.StartsWith(ModelFileWriter.WeightsPrefix, StringComparison.Ordinal)
                ),
            ];
            First = Series.Count > 0 ? Read(Series[0]) : throw archive.Damaged("it holds no model");
        }
        catch
        {
            archive.Dispose();
            throw;
        }
    }

    public override string Name { get; }

    /// <summary>All in a file were trained alike, so this one speaks for their horizon, delay and inputs.</summary>
    public FittedModel First { get; }

    public IReadOnlyList<string> Series { get; }

    /// <summary>The model of that series. A file with one model gives it for any.</summary>
    public FittedModel For(string? series)
    {
        if (Series.Count == 1)
            return First;
        string names = string.Join(", ", Series.Take(NamesShown)) + (Series.Count > NamesShown ? ", …" : "");
        return series is not null && archive.Has(series)
            ? Read(series)
            : throw new WattcastException(
                series is null
                    ? $"{Name} holds models for several series ({names}). Name the one to load."
                    : $"{Name} has no model for \"{series}\", only for {names}. Train one for it."
            );
    }

    public void Dispose() => archive.Dispose();

    internal override bool Uses(KnownInput input) => First.Inputs.Contains(input.Name);

    internal override FittedModel Fit(
        History history,
        Horizon horizon,
        FitOptions options,
        CancellationToken cancellation
    ) => For(history.Name).Reused(history, horizon, options.IssueFor(history));

    protected internal override Predictor Train(History history, TrainingTask task) => For(history.Name).Predictor;

    private FittedModel Read(string series)
    {
        try
        {
            var encoded = EncodedModel.Read(archive.Read(series));
            IEnumerable<string> records = encoded.UnopenedHashes.Select(hash => ModelFileWriter.WeightsPrefix + hash);
            foreach (string record in records.Where(archive.Has))
                BaseWeights.Open(archive.Read(record).ToArray());
            return encoded.ToModel();
        }
        catch (InvalidDataException damage)
        {
            throw archive.Damaged(damage.Message);
        }
    }
}
