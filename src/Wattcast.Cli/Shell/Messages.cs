using System.Diagnostics;
using System.Text;
using Wattcast.Reports;
using Wattcast.Series;

namespace Wattcast.Cli.Shell;

/// <summary>
/// All that goes to standard error: notes, warnings, errors, and a progress bar that makes way for them. Threads may
/// share it.
/// </summary>
internal sealed class Messages(Streams streams)
{
    private const int BarWidth = 24;
    private static readonly TimeSpan QuietAtFirst = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan BetweenRedraws = TimeSpan.FromSeconds(0.1);

    private readonly Lock gate = new();
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private TimeSpan nextRedraw = QuietAtFirst;
    private int drawnWidth;

    public void Note(string message) => Write("note", message);

    public void Warning(string message) => Write("warning", message);

    public void Error(string message) => Write("error", message);

    /// <param name="notices">Each gets a line.</param>
    /// <param name="about">The series or model that they concern, where there are several.</param>
    public void Tell(IEnumerable<Notice> notices, string? about = null)
    {
        foreach (Notice notice in notices)
            Write(notice.IsWarning ? "warning" : "note", About(about, Cures.Text(notice)));
    }

    /// <summary>The message, led by what it concerns unless it names that already.</summary>
    public static string About(string? subject, string message) =>
        subject is null || message.Contains($"\"{subject}\"", StringComparison.Ordinal)
            ? message
            : $"{subject}: {message}";

    public void ShowProgress(string activity, double share)
    {
        lock (gate)
        {
            if (!streams.ShowsProgress || clock.Elapsed < nextRedraw)
                return;
            nextRedraw = clock.Elapsed + BetweenRedraws;
            int filled = (int)(share * BarWidth);
            string line =
                FormattableString.Invariant($"{activity} ")
                + FormattableString.Invariant($"{new string('█', filled)}{new string('░', BarWidth - filled)} ")
                + FormattableString.Invariant($"{Math.Floor(100 * share), 3}% {clock.Elapsed.TotalSeconds:F0}s");
            streams.Error.Write($"\r{line.PadRight(drawnWidth)}");
            drawnWidth = line.Length;
        }
    }

    public void HideProgress()
    {
        lock (gate)
        {
            // Two more columns, for the ^C that a terminal echoes.
            if (drawnWidth > 0)
                streams.Error.Write($"\r{new string(' ', drawnWidth + 2)}\r");
            drawnWidth = 0;
        }
    }

    private void Write(string label, string message)
    {
        lock (gate)
        {
            HideProgress();
            int width = streams is { ShowsProgress: true, Screen: { } screen } ? screen.Width : int.MaxValue;
            var line = new StringBuilder($"{label}:");
            foreach (string word in Words.Printable(message).Split(' '))
            {
                if (line.Length > label.Length + 1 && line.Length + 1 + word.Length > width)
                {
                    streams.Error.WriteLine(line.ToString());
                    line.Clear().Append(' ', label.Length + 1);
                }
                line.Append(' ').Append(word);
            }
            streams.Error.WriteLine(line.ToString());
        }
    }
}
