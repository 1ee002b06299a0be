using Spectre.Console.Rendering;
using Wattcast.Archives;
using Wattcast.Cli.Batches;
using Wattcast.Cli.Shell;
using Wattcast.Reports.Pages;

namespace Wattcast.Cli.Results;

/// <summary>
/// Where a command's results go. It feeds whichever parts are not null. At most one of
/// <see cref="Pipe"/>, <see cref="Json"/> and <see cref="Screen"/> is there, since they share standard output.
/// </summary>
internal sealed class Destination : IDisposable
{
    private readonly Session session;
    private readonly string? path,
        reportPath;
    private readonly OutputFile? reportFile;

    public Destination(string? path, bool json, Session session, string? reportPath = null)
    {
        (this.path, this.reportPath, this.session) = (path, reportPath, session);
        File = path is null ? null : ResultTable.ToFile(path);
        try
        {
            reportFile = reportPath is null ? null : OutputFile.Open(reportPath);
        }
        catch
        {
            File?.Dispose();
            throw;
        }
        if (json)
            Json = new JsonResults(session.Streams.Output);
        else if (session.Streams.Screen is not null)
            Screen = session.Streams.Screen;
        else if (path is null)
            Pipe = ResultTable.ToPipe(session.Streams.Output);
    }

    /// <summary>The table named by --out. It appears only on <see cref="Complete"/>.</summary>
    public ResultTable? File { get; }

    public ResultTable? Pipe { get; }

    public JsonResults? Json { get; }

    public Screen? Screen { get; }

    /// <summary>Whether --report was given, so that its data is worth collecting.</summary>
    public bool WantsReport => reportFile is not null;

    /// <param name="failures">The series that have no result.</param>
    /// <param name="view">Called only if there is a <see cref="Screen"/>.</param>
    /// <param name="report">Called only if <see cref="WantsReport"/>. The failures are added to it.</param>
    public void Complete(IEnumerable<SeriesFailure> failures, Func<IRenderable> view, Func<Report>? report = null)
    {
        File?.Complete();
        Pipe?.Complete();
        Json?.Complete(failures);
        if (reportFile is not null)
        {
            report!()
                .WithFailures([.. failures.Select(failure => Messages.About(failure.Series, failure.Message))])
                .Write(reportFile.Stream);
            reportFile.Commit();
        }
        if (Screen is null)
            return;
        session.Show(view());
        foreach (string written in new[] { path, reportPath }.OfType<string>())
            session.Messages.Note($"Wrote {written}.");
    }

    public void Dispose()
    {
        File?.Dispose();
        reportFile?.Dispose();
        Pipe?.Dispose();
        Json?.Dispose();
    }
}
