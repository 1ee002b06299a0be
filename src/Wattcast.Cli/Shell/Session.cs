using System.Globalization;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace Wattcast.Cli.Shell;

/// <summary>One run of a command: where it speaks, and what stops it.</summary>
internal sealed class Session(Streams streams, CancellationToken cancellation)
{
    public Streams Streams => streams;

    public CancellationToken Cancellation => cancellation;

    public Messages Messages { get; } = new(streams);

    /// <summary>Draws on standard output, as wide as the terminal.</summary>
    public void Show(IRenderable view)
    {
        Screen screen = streams.Screen ?? new(Width: 120, HasColour: false);
        using var drawn = new StringWriter(CultureInfo.InvariantCulture);
        IAnsiConsole console = AnsiConsole.Create(
            new AnsiConsoleSettings
            {
                Out = new AnsiConsoleOutput(drawn),
                Ansi = screen.HasColour ? AnsiSupport.Yes : AnsiSupport.No,
                ColorSystem = screen.HasColour ? ColorSystemSupport.EightBit : ColorSystemSupport.NoColors,
                Interactive = InteractionSupport.No,
                Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
            }
        );
        (console.Profile.Width, console.Profile.Capabilities.Unicode) = (screen.Width, true);
        console.Write(view);
        using TextWriter output = streams.OpenText();
        output.Write(drawn.ToString());
    }
}
