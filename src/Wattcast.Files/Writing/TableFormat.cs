using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>A way to write a table.</summary>
internal sealed class TableFormat
{
    private readonly string extension;

    private TableFormat(string extension, Func<Stream, IReadOnlyList<TableColumn>, TableWriter> create) =>
        (this.extension, Create) = (extension, create);

    public static TableFormat Csv { get; } = new(".csv", (stream, columns) => new CsvTableWriter(stream, columns));

    /// <summary>An array with an object for each row.</summary>
    public static TableFormat Json { get; } = new(".json", (stream, columns) => new JsonTableWriter(stream, columns));

    /// <summary>Parquet.Net is loaded only when the lambda runs.</summary>
    public static TableFormat Parquet { get; } =
        new(".parquet", (stream, columns) => ParquetTableWriter.Open(stream, columns));

    public Func<Stream, IReadOnlyList<TableColumn>, TableWriter> Create { get; }

    /// <summary>The format that a path's extension names.</summary>
    /// <exception cref="OptionException">It names none.</exception>
    public static TableFormat FromPath(string path)
    {
        TableFormat[] all = [Csv, Json, Parquet];
        return Array.Find(all, format => path.EndsWith(format.extension, StringComparison.OrdinalIgnoreCase))
            ?? throw new OptionException(
                $"\"{path}\" does not say which format to write. End it with {string.Join<TableFormat>(" or ", all)}."
            );
    }

    public override string ToString() => extension;
}
