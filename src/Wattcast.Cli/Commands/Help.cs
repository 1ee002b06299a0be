using System.CommandLine;
using System.CommandLine.Help;
using Wattcast.Series;

namespace Wattcast.Cli.Commands;

/// <summary>Help with examples, and usage errors that point to it.</summary>
internal static class Help
{
    private const string Tool = "wattcast";
    private const int WidthInAPipe = 120;

    public static void Write(ParseResult parsed, TextWriter output, int? width)
    {
        using var standard = new StringWriter();
        ((HelpAction)parsed.Action!).MaxWidth = width ?? WidthInAPipe;
        parsed.Invoke(new InvocationConfiguration { Output = standard });
        // The parser names the program after its assembly.
        output.WriteLine(
            standard
                .ToString()
                .Replace($"  {RootCommand.ExecutableName} ", $"  {Tool} ", StringComparison.Ordinal)
                .TrimEnd()
        );

        output.WriteLine();
        output.WriteLine("Examples:");
        foreach ((string arguments, string purpose) in ExamplesOf(parsed.CommandResult.Command))
        {
            output.WriteLine($"  {Tool} {arguments}");
            output.WriteLine($"      {purpose}");
        }
    }

    public static OptionException UsageError(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        if (command.Subcommands.Count == 0)
            return new($"{parsed.Errors[0].Message} {Pointer(command)}");
        if (command is RootCommand && parsed.UnmatchedTokens is [string file, ..] && File.Exists(file))
            return new($"Put a command before the file, as in {Tool} forecast {file}. {Pointer(command)}");
        string problem = parsed.UnmatchedTokens is [string word, ..]
            ? $"\"{word}\" is not a command."
            : "No command was given.";
        return new(
            $"{problem} Use one of {string.Join(", ", command.Subcommands.Select(each => each.Name))}. "
                + $"{Pointer(command)}"
        );
    }

    public static string Pointer(Command command) => $"See {PathOf(command)} --help.";

    private static IEnumerable<(string, string)> ExamplesOf(Command command) =>
        command is WattcastCommand one
            ? one.Examples
            : command.Subcommands.SelectMany(each => ExamplesOf(each).Take(1));

    private static string PathOf(Command command) =>
        command.Parents.OfType<Command>().FirstOrDefault() is { } parent ? $"{PathOf(parent)} {command.Name}" : Tool;
}
