using Wattcast.Archives;
using Wattcast.Files;

namespace Wattcast.Cli.Results;

/// <summary>A table on its way to a file or a pipe. Not even its header is written before there is a row.</summary>
internal sealed class ResultTable : IDisposable
{
    private readonly Stream stream;
    private readonly TableFormat format;
    private readonly OutputFile? file;
    private TableWriter? writer;

    private ResultTable(Stream stream, TableFormat format, OutputFile? file)
    {
        (this.stream, this.format, this.file) = (stream, format, file);
        // A process that is stopped while it waits does not unwind.
        AppDomain.CurrentDomain.ProcessExit += Discard;
    }

    public static ResultTable ToPipe(Stream output) => new(output, TableFormat.Csv, null);

    public static ResultTable ToFile(string path)
    {
        var format = TableFormat.FromPath(path);
        var file = OutputFile.Open(path);
        return new(file.Stream, format, file);
    }

    /// <summary>Where to write rows. The first call sets the columns.</summary>
    public TableWriter Rows(IEnumerable<TableColumn> columns) =>
        writer ??= TableWriter.Create(stream, format, [.. columns]);

    public void Complete()
    {
        writer?.Complete();
        file?.Commit();
    }

    public void Dispose()
    {
        AppDomain.CurrentDomain.ProcessExit -= Discard;
        file?.Dispose();
    }

    private void Discard(object? sender, EventArgs unused) => file?.Dispose();
}
