using System.Runtime.ExceptionServices;
using NodaTime;
using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>Reads load files.</summary>
public static class LoadFile
{
    /// <summary>Reads a file that holds one series, or the one that <see cref="ReadOptions.Load"/> names.</summary>
    /// <exception cref="WattcastException">The file cannot be used, or holds several series.</exception>
    public static LoadSeries Read(
        string path,
        ReadOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        using LoadTable table = Open([path], options ?? new(), cancellationToken);
        if (table.Names.Count > 1)
        {
            throw new WattcastException(
                $"{path} holds {Wording.Count(table.Names.Count, "series", "series")}: {Wording.List(table.Names)}. "
                    + "Choose one with ReadOptions.Load."
            );
        }
        LoadSeries series = table.Series(0);
        return series with { Notices = [.. table.Notices, .. series.Notices] };
    }

    /// <summary>Reads every series of a file, or of a folder that has a file for each meter.</summary>
    /// <returns>A series that cannot be used has no readings, and a warning that says why.</returns>
    /// <exception cref="WattcastException">The file cannot be used.</exception>
    public static IReadOnlyList<LoadSeries> ReadAll(
        string path,
        ReadOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        using LoadTable table = Open([path], options ?? new(), cancellationToken);
        var all = new LoadSeries[table.Names.Count];
        try
        {
            Parallel.For(
                0,
                all.Length,
                new() { CancellationToken = cancellationToken, MaxDegreeOfParallelism = (options ?? new()).Threads },
                index =>
                {
                    LoadSeries series = SeriesOrWarning(table, index);
                    all[index] = series with { Notices = [.. table.Notices, .. series.Notices] };
                }
            );
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }
        return all;
    }

    /// <summary>Reads files and folders as one table. Rows with the same series name are joined.</summary>
    internal static LoadTable Open(
        IReadOnlyList<string> paths,
        ReadOptions options,
        CancellationToken cancellationToken = default
    )
    {
        if (paths.Count == 0)
            throw new OptionException("No file was given. Name one, such as load.csv.");
        if (options.Step is { } step)
            Resampler.Check(step);
        if (options.Year is < Limits.FirstYear or > Limits.LastYear)
            throw new OptionException(
                FormattableString.Invariant($"--year cannot be {options.Year}. Give all four digits, such as 2025.")
            );

        var rows = new RawTable();
        try
        {
            foreach (string path in paths)
            {
                if (Directory.Exists(path))
                    LoadFolder.Read(path, options, rows, (file, own) => ReadFile(file, own, rows, cancellationToken));
                else
                    ReadFile(path, options, rows, cancellationToken);
            }
            CheckWhole(rows, options);
            var (zone, notices) = ZoneChoice.For(rows, options);
            return new LoadTable(rows, zone, options, [.. rows.Notices, .. notices]);
        }
        catch
        {
            rows.Dispose();
            throw;
        }
    }

    private static LoadSeries SeriesOrWarning(LoadTable table, int index)
    {
        try
        {
            return table.Series(index);
        }
        catch (WattcastException failure) when (table.Names.Count > 1 && failure is not OptionException)
        {
            return new LoadSeries(NodaConstants.UnixEpoch, Duration.FromHours(1), table.Zone, [])
            {
                Name = table.Names[index],
                Notices = [new(NoticeKind.Gap, "series_unreadable", failure.Message, isWarning: true)],
            };
        }
    }

    private static void ReadFile(string path, ReadOptions options, RawTable rows, CancellationToken cancellationToken)
    {
        // A sheet or member with no times is passed over, if another has some.
        List<(string Name, WattcastException Why)> unread = [];
        bool anyRead = false;
        foreach (CellReader cells in CellSource.Open(path, options))
        {
            rows.Decide("format", cells.Format);
            if (RecordFormats.TryRead(cells, options, rows, cancellationToken))
            {
                // These formats give each interval's start, with its offset.
                new TableClock(options.Clock, IsCertain: true, SiteZone: null, Stamps.Start).ApplyTo(rows);
                anyRead = true;
                continue;
            }
            foreach (CellReader table in TableLayout.Arrange(cells, options, rows, cancellationToken))
                ReadTable(table);
            NoteText(cells, rows);
        }
        if (!anyRead)
            throw unread[0].Why;
        if (unread.Count > 0)
            rows.Note(
                new(
                    NoticeKind.Assumed,
                    "parts_passed_over",
                    $"Passed over {Wording.List([.. unread.Select(part => part.Name)])}, with no table of readings.",
                    [("parts", unread.Select(part => part.Name))]
                )
            );

        void ReadTable(CellReader cells)
        {
            TableHead head = TableHead.Find(cells.Sample, options)
                ?? throw new WattcastException(
                    $"{cells.Name} starts with {Wording.Count(cells.Sample.Count, "blank row")}. Delete them."
                );
            try
            {
                TableLayout.Read(cells, head, options, rows, cancellationToken);
                anyRead = true;
            }
            catch (WattcastException error) when (!head.HasTimes && cells.Line == 0 && error is not OptionException)
            {
                unread.Add((cells.Name, error));
            }
        }
    }

    private static void NoteText(CellReader cells, RawTable rows)
    {
        if (cells.DetectedEncoding is { } encoding && TextSource.Guessed(encoding) is { } guess)
            rows.Note(
                new(
                    NoticeKind.Assumed,
                    "encoding_assumed",
                    $"Text that is not Unicode was read as {guess}.",
                    [("encoding", guess)]
                )
            );
        if (cells.Nuls > 0)
            rows.Note(
                new(
                    NoticeKind.Assumed,
                    "nul_bytes",
                    $"{cells.Name} has {Wording.Count(cells.Nuls, "NUL byte")}, read as blank.",
                    [("file", cells.Name), ("count", cells.Nuls)]
                )
            );
    }

    private static void CheckWhole(RawTable rows, ReadOptions options)
    {
        string files = rows.Lines.Files;
        if (rows.Series.Count == 0)
        {
            throw new WattcastException(
                rows.PassedOver.Count > 0
                    ? $"{files} has no column or series \"{options.Load}\". "
                        + $"Give --load one of its series: {Wording.List(rows.PassedOver)}. "
                        + "If another column names them, give that with --meter."
                    : $"{files} has a header and no rows. Export it again, over a span that has readings."
            );
        }
        if (
            options.Inputs?.FirstOrDefault(name =>
                !rows.Inputs.Contains(name.Trim(), StringComparer.OrdinalIgnoreCase)
            ) is
            { } absent
        )
            throw new WattcastException(
                $"{files} has no column \"{absent}\" to use as an input. Correct --inputs, or add the column."
            );
        if (rows.Series.All(series => series.Fault is not null))
            throw new WattcastException(rows.Series[0].Fault!);
    }
}
