namespace Wattcast.Cli.Shell;

internal static class ExitCode
{
    public const int Done = 0;
    public const int BadInput = 1;
    public const int WrongUsage = 2;
    public const int SomeSeriesFailed = 3;

    // As shells report them: 128 plus the signal.
    public const int HungUp = 129;
    public const int Interrupted = 130;
    public const int Terminated = 143;
}
