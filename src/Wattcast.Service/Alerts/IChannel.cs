namespace Wattcast.Service.Alerts;

/// <summary>A way to send events. Only the operator's environment says where they go.</summary>
internal interface IChannel
{
    /// <summary>As the outbox holds it.</summary>
    string Name { get; }

    /// <returns>Null once the other side has taken it; else why not, with no address or secret.</returns>
    Task<string?> SendAsync(EventInfo info, CancellationToken cancellation);
}
