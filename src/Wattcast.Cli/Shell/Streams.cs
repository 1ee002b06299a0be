using System.Text;

namespace Wattcast.Cli.Shell;

/// <summary>A terminal's width in columns, and whether it may be given colours.</summary>
internal sealed record Screen(int Width, bool HasColour);

/// <summary>Standard output and standard error. Tests give their own.</summary>
/// <param name="Output">For results.</param>
/// <param name="Error">For messages and progress.</param>
/// <param name="Screen">The terminal that shows the output; null in a pipe.</param>
/// <param name="ShowsProgress">Whether the errors go to a terminal that can redraw a line.</param>
internal sealed record Streams(Stream Output, TextWriter Error, Screen? Screen = null, bool ShowsProgress = false)
{
    private const int UsualWidth = 80;
    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);

    // The runtime's console stream ignores a closed pipe, so `wattcast ... | head` is quiet.
    public static Streams OfProcess()
    {
        bool isDumb = Environment.GetEnvironmentVariable("TERM") == "dumb";
        bool hasColour = !isDumb && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"));
        Screen? screen = Console.IsOutputRedirected
            ? null
            : new(Console.WindowWidth > 0 ? Console.WindowWidth : UsualWidth, hasColour);
        if (OperatingSystem.IsWindows() && (screen is not null || !Console.IsErrorRedirected))
            Console.OutputEncoding = Utf8;
        var error = new StreamWriter(Console.OpenStandardError(), Utf8) { AutoFlush = true };
        return new(Console.OpenStandardOutput(), error, screen, ShowsProgress: !Console.IsErrorRedirected && !isDumb);
    }

    public TextWriter OpenText() => new StreamWriter(Output, Utf8, leaveOpen: true);
}
