using Microsoft.Extensions.Logging;

namespace Wattcast.Service.Cluster;

/// <summary>
/// The node's logs as one silo sees them. They are muted for a stop, since Orleans takes all that a stop cuts short of
/// its start for a fault.
/// </summary>
internal sealed class SiloLogs(ILoggerFactory node, Func<bool> isMuted) : ILoggerFactory
{
    public ILogger CreateLogger(string categoryName) => new Mutable(node.CreateLogger(categoryName), isMuted);

    public void AddProvider(ILoggerProvider provider) => node.AddProvider(provider);

    public void Dispose()
    {
        // The node's logs outlive the silo.
    }

    private sealed class Mutable(ILogger inner, Func<bool> isMuted) : ILogger
    {
        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => inner.BeginScope(state);

        public bool IsEnabled(LogLevel logLevel) => !isMuted() && inner.IsEnabled(logLevel);

        public void Log<TState>(
            LogLevel logLevel,
            EventId eventId,
            TState state,
            Exception? exception,
            Func<TState, Exception?, string> formatter
        )
        {
            if (!isMuted())
                inner.Log(logLevel, eventId, state, exception, formatter);
        }
    }
}
