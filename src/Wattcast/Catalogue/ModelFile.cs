using Wattcast.Archives;
using Wattcast.Models;
using Wattcast.Series;

namespace Wattcast.Catalogue;

/// <summary>Saves and loads fitted models. A file is versioned and holds data only.</summary>
public static class ModelFile
{
    internal const string Extension = ".wattcast";

    /// <summary>Writes the file whole or not at all.</summary>
    /// <exception cref="WattcastException">The path cannot be written.</exception>
    /// <exception cref="NotSupportedException">The model is not a built-in one.</exception>
    public static void Save(FittedModel model, string path)
    {
        using var file = OutputFile.Open(path);
        var archive = new ModelFileWriter(file.Stream);
        archive.Add(model.Series, EncodedModel.Of(model));
        archive.Complete();
        file.Commit();
    }

    /// <summary>Reads a model.</summary>
    /// <param name="path">A file from <see cref="Save"/> or <c>wattcast train</c>.</param>
    /// <param name="series">Which model to read, if the file has one for each of several series.</param>
    /// <exception cref="WattcastException">The file is missing, damaged or from a newer version.</exception>
    public static FittedModel Load(string path, string? series = null)
    {
        using var saved = new SavedModels(path);
        return saved.For(series);
    }
}
