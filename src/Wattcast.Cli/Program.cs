using System.Runtime.InteropServices;
using Wattcast.Cli;
using Wattcast.Cli.Batches;
using Wattcast.Cli.Shell;

WarmUp.LoadTables();
using var stop = new CancellationTokenSource();
int? signalled = null;
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, context =>
    Stop(context, ExitCode.Interrupted)
);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, context =>
    Stop(context, ExitCode.Terminated)
);
using var hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, context => Stop(context, ExitCode.HungUp));

int code = App.Run(args, Streams.OfProcess(), stop.Token);
return code == ExitCode.Interrupted ? signalled ?? code : code;

// The work unwinds and removes what it began to write. If it cannot, as when it waits on a pipe, the process ends
// anyway.
void Stop(PosixSignalContext context, int exitCode)
{
    context.Cancel = true;
    signalled = exitCode;
    stop.Cancel();
    new Thread(() =>
    {
        // The service first finishes the requests under way.
        Thread.Sleep(TimeSpan.FromSeconds(args is ["serve", ..] ? 30 : 2));
        Environment.Exit(exitCode);
    })
    {
        IsBackground = true,
    }.Start();
}
