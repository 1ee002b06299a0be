using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>
/// Reads a folder as a fleet. Each file is a meter, named after the file unless it names its own series, and fails
/// alone.
/// </summary>
internal static class LoadFolder
{
    public static void Read(string folder, ReadOptions options, RawTable rows, Action<string, ReadOptions> readFile)
    {
        string[] files =
        [
            .. Directory
                .EnumerateFiles(folder)
                .Where(file => Path.GetFileName(file) is not ['.' or '~', ..])
                .Order(StringComparer.Ordinal),
        ];
        if (files is [])
            throw new WattcastException(
                $"{folder} is a folder with no files. Put a file for each meter directly in it, or name a file."
            );
        if (Array.FindAll(files, file => MeterOf(file) == options.Load) is [_, ..] named)
            (files, options) = (named, options with { Load = null });

        List<WattcastException> failures = [];
        foreach (string file in files)
        {
            rows.MeterOfFile = MeterOf(file);
            try
            {
                readFile(file, options);
            }
            catch (WattcastException failure) when (failure is not OptionException)
            {
                rows.Named(rows.MeterOfFile).Fault ??= failure.Message;
                failures.Add(failure);
            }
        }
        rows.MeterOfFile = null;
        if (failures.Count == files.Length)
            throw failures[0];
    }

    private static string MeterOf(string file) =>
        Path.GetFileNameWithoutExtension(file.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? file[..^3] : file);
}
