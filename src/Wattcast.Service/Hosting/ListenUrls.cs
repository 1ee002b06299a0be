using System.Net;
using System.Net.Sockets;
using Wattcast.Series;

namespace Wattcast.Service.Hosting;

/// <summary>Where the service listens.</summary>
internal static class ListenUrls
{
    public static string[] Split(string urls) => urls.Split(';', StringSplitOptions.TrimEntries);

    /// <summary>Before anything is started, so that a mistake gives one message.</summary>
    /// <exception cref="WattcastException">An address is wrong, or cannot be listened on.</exception>
    public static void Check(string urls)
    {
        foreach (string url in Split(urls))
        {
            IPEndPoint endpoint = Parse(url)
                ?? throw new OptionException(
                    $"--urls cannot be \"{url}\". "
                        + $"Give http, an IP address or localhost, and a port, such as {ServiceOptions.DefaultUrls}. "
                        + "For https, put a proxy in front."
                );
            try
            {
                using var probe = new TcpListener(endpoint);
                probe.Start();
            }
            catch (SocketException failure)
            {
                throw new WattcastException(
                    $"It cannot listen on {url}: {failure.Message}. Give another address or port with --urls.",
                    failure
                );
            }
        }
    }

    // The web server takes any other host name to mean every address, which nobody should get by a slip.
    private static IPEndPoint? Parse(string url) =>
        !Uri.TryCreate(url.Replace("//*", "//0.0.0.0").Replace("//+", "//0.0.0.0"), UriKind.Absolute, out Uri? uri)
        || uri is not { Scheme: "http", PathAndQuery: "/", UserInfo: "", Fragment: "" }
        || url.TrimEnd('/').EndsWith(':')
            ? null
        : uri.Host == "localhost"
            ? uri.Port == 0 ? null
                : new(IPAddress.Loopback, uri.Port)
        : IPAddress.TryParse(uri.Host, out IPAddress? address) ? new(address, uri.Port)
        : null;
}
