using System.CommandLine;
using Wattcast.Cli.Shell;

namespace Wattcast.Cli.Commands;

/// <summary>A command that does work. It checks all of its options before it starts, and throws to fail.</summary>
internal abstract class WattcastCommand(string name, string description) : Command(name, description)
{
    /// <summary>For its help. The first is also shown in the help of the whole tool.</summary>
    public abstract IReadOnlyList<(string Arguments, string Purpose)> Examples { get; }

    /// <returns>An <see cref="ExitCode"/>.</returns>
    public abstract int Run(ParseResult parsed, Session session);

    protected void AddOptions(params IEnumerable<Option> options)
    {
        foreach (Option option in options)
            Options.Add(option);
    }
}
