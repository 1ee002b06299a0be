using System.CommandLine;
using System.CommandLine.Help;
using Wattcast.Cli.Commands;
using Wattcast.Cli.Commands.Dr;
using Wattcast.Cli.Shell;
using Wattcast.Series;

namespace Wattcast.Cli;

/// <summary>
/// The command line: the list of commands, and the one place where a failure becomes a message and an exit code.
/// </summary>
internal static class App
{
    public static int Run(string[] args, Streams streams, CancellationToken cancellation)
    {
        var session = new Session(streams, cancellation);
        try
        {
            return Dispatch(args, session);
        }
        catch (Exception failure)
        {
            return Explain(failure, session.Messages);
        }
    }

    public static RootCommand Commands() =>
        new("Forecasts electricity load from a meter export, with error bands.")
        {
            new ForecastCommand(),
            new BacktestCommand(),
            new TuneCommand(),
            new TrainCommand(),
            new ServeCommand(),
            new KeysCommand(),
            new BackupCommand(),
            new RestoreCommand(),
            new MigrateCommand(),
            new InspectCommand(),
            new ConvertCommand(),
            new ModelsCommand(),
            new DrCommand(),
            new ReproduceCommand(),
        };

    private static int Dispatch(string[] args, Session session)
    {
        // With response files on, a name that starts with @ would be read as a list of arguments.
        ParseResult parsed = Commands()
            .Parse(args is [] ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
            throw Help.UsageError(parsed);
        if (parsed.Action is null && parsed.CommandResult.Command is WattcastCommand command)
            return command.Run(parsed, session);

        using TextWriter text = session.Streams.OpenText();
        if (parsed.Action is not HelpAction)
            return parsed.Invoke(new InvocationConfiguration { Output = text, Error = session.Streams.Error });
        Help.Write(parsed, text, session.Streams.Screen?.Width);
        return ExitCode.Done;
    }

    private static int Explain(Exception failure, Messages messages)
    {
        switch (failure)
        {
            case AggregateException { InnerException: { } first }:
                return Explain(first, messages);
            case OperationCanceledException:
                messages.Note("Stopped. No file was written.");
                return ExitCode.Interrupted;
            case WattcastException or IOException or UnauthorizedAccessException:
                messages.Error(failure.Message);
                return failure is OptionException ? ExitCode.WrongUsage : ExitCode.BadInput;
            case OutOfMemoryException:
                messages.Error(
                    "There is not enough memory. Use fewer --threads, a longer --step or a shorter --horizon."
                );
                return ExitCode.BadInput;
            default:
                messages.Error(
                    Environment.GetEnvironmentVariable("WATTCAST_DEBUG") is null
                        ? $"Wattcast has a fault: {failure.Message} Please report it, "
                            + "with what it prints when WATTCAST_DEBUG=1 is set."
                        : failure.ToString()
                );
                return ExitCode.BadInput;
        }
    }
}
