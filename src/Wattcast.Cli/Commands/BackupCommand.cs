using System.CommandLine;
using Wattcast.Cli.Options;
using Wattcast.Cli.Shell;
using Wattcast.Series;
using Wattcast.Service.Hosting;
using Wattcast.Service.Sql;

namespace Wattcast.Cli.Commands;

internal sealed class BackupCommand : WattcastCommand
{
    private readonly Argument<string> file = new("FILE")
    {
        Description = "The backup to write. It must not be there yet.",
    };
    private readonly DataOption data = new();

    public BackupCommand()
        : base("backup", "Copies a service's data to one file, while it runs.")
    {
        Arguments.Add(file);
        AddOptions(data.Option);
    }

    public override IReadOnlyList<(string, string)> Examples =>
        [("backup monday.db --data /var/lib/wattcast", "Everything, as of one moment.")];

    public override int Run(ParseResult parsed, Session session)
    {
        if (Environment.GetEnvironmentVariable(PostgresDatabase.Variable) is { Length: > 0 })
            throw new OptionException(
                "A cluster's data is in PostgreSQL, so back it up with pg_dump. "
                    + $"To back up a folder, unset {PostgresDatabase.Variable}."
            );
        DataFolder.Backup(data.Read(parsed), parsed.GetRequiredValue(file));
        session.Messages.Note($"Wrote {parsed.GetRequiredValue(file)}.");
        return ExitCode.Done;
    }
}
