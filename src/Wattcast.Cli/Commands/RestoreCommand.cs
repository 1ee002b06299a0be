using System.CommandLine;
using Wattcast.Cli.Options;
using Wattcast.Cli.Shell;
using Wattcast.Service.Hosting;

namespace Wattcast.Cli.Commands;

internal sealed class RestoreCommand : WattcastCommand
{
    private readonly Argument<string> file = new("FILE") { Description = "What wattcast backup wrote." };
    private readonly DataOption data = new();

    public RestoreCommand()
        : base("restore", "Makes a new data folder for the service from a backup.")
    {
        Arguments.Add(file);
        AddOptions(data.Option);
    }

    public override IReadOnlyList<(string, string)> Examples =>
        [("restore monday.db --data restored", "Then serve with --data restored.")];

    public override int Run(ParseResult parsed, Session session)
    {
        string folder = data.Read(parsed);
        DataFolder.Restore(parsed.GetRequiredValue(file), folder);
        session.Messages.Note($"Restored into {folder}. Keys that were revoked after the backup work again.");
        return ExitCode.Done;
    }
}
