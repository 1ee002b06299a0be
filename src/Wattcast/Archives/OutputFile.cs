using Wattcast.Series;

namespace Wattcast.Archives;

/// <summary>
/// A file that is written whole or not at all. Until <see cref="Commit"/>, whatever is at its path stays as it was.
/// </summary>
internal sealed class OutputFile : IDisposable
{
    private readonly string path;
    private readonly string target;
    private readonly FileStream stream;

    // Null for a device or a pipe, which is written in place, since a rename would replace it.
    private readonly string? temporary;

    private OutputFile(string path)
    {
        this.path = path;
        target = Path.GetFullPath(path);
        if (File.Exists(target))
        {
            // Opening it also refuses a read-only file, which a rename would not.
            stream = new FileStream(target, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, 0);
            if (!stream.CanSeek || Path.GetDirectoryName(target) is "/dev" or "/dev/fd")
                return;
            stream.Dispose();
            target = File.ResolveLinkTarget(target, returnFinalTarget: true)?.FullName ?? target;
        }
        temporary = Path.Combine(Path.GetDirectoryName(target)!, $".wattcast-{Path.GetRandomFileName()}.tmp");
        var options = new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.Write,
            Share = FileShare.Delete,
            BufferSize = 0,
        };
        if (!OperatingSystem.IsWindows() && File.Exists(target))
            options.UnixCreateMode = File.GetUnixFileMode(target);
        stream = new FileStream(temporary, options);
    }

    /// <summary>Unbuffered. Leave it open for <see cref="Commit"/>.</summary>
    public Stream Stream => stream;

    /// <exception cref="WattcastException">The path cannot be written.</exception>
    public static OutputFile Open(string path)
    {
        if (string.IsNullOrWhiteSpace(path))
            throw new OptionException("The name of the output file is empty. Give one, such as forecast.csv.");
        if (Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
            throw new WattcastException(
                $"{path} is a folder. Name a file to write, such as {Path.Combine(path, "forecast.csv")}."
            );
        try
        {
            return new OutputFile(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Explain(path, error);
        }
    }

    /// <summary>Puts the finished file in place.</summary>
    public void Commit()
    {
        try
        {
            if (temporary is not null && stream.CanWrite)
                stream.Flush(flushToDisk: true);
            stream.Dispose();
            if (temporary is not null)
                File.Move(temporary, target, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Explain(path, error);
        }
    }

    public void Dispose()
    {
        stream.Dispose();
        if (File.Exists(temporary))
            File.Delete(temporary);
    }

    private static WattcastException Explain(string path, Exception error) =>
        new(
            $"{path} cannot be written: "
                + error switch
                {
                    DirectoryNotFoundException =>
                        $"there is no folder {Path.GetDirectoryName(path)}. Create it, or choose another.",
                    UnauthorizedAccessException => "you have no permission. Choose another file or folder.",
                    _ => error.Message,
                },
            error
        );
}
