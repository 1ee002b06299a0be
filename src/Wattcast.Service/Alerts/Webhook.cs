using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using NodaTime;
using Wattcast.Series;
using Wattcast.Service.Sql;
using static System.FormattableString;

namespace Wattcast.Service.Alerts;

/// <summary>Posts each event as JSON.</summary>
internal sealed class Webhook(Uri address, string? secret, IClock clock) : IChannel
{
    public const string UrlVariable = "WATTCAST_WEBHOOK_URL",
        SecretVariable = "WATTCAST_WEBHOOK_SECRET",
        SignatureHeader = "Wattcast-Signature";

    public string Name => "webhook";

    /// <summary>Null if none is set.</summary>
    /// <exception cref="OptionException">It is no address.</exception>
    public static Webhook? From(Func<string, string?> environment, IClock clock)
    {
        if (environment(UrlVariable) is not { Length: > 0 } text)
            return null;
        // The address may hold a token, so no message quotes it.
        return
            Uri.TryCreate(text, UriKind.Absolute, out Uri? address)
            && address is { Scheme: "http" or "https", UserInfo: "" }
            ? new(address, environment(SecretVariable) is { Length: > 0 } secret ? secret : null, clock)
            : throw new OptionException(
                $"{UrlVariable} is not an address. Write it as https://HOST/PATH, with no user or password."
            );
    }

    /// <summary>Null unless there is a webhook and nothing to sign it with.</summary>
    public static string? Warning(Func<string, string?> environment) =>
        environment(UrlVariable) is { Length: > 0 } && environment(SecretVariable) is null or ""
            ? $"Webhooks are not signed. Set {SecretVariable}, so that their receiver can tell who sent them."
            : null;

    public async Task<string?> SendAsync(EventInfo info, CancellationToken cancellation)
    {
        byte[] body = JsonSerializer.SerializeToUtf8Bytes(info, SeriesSettings.Json);
        using var request = new HttpRequestMessage(HttpMethod.Post, address) { Content = new ByteArrayContent(body) };
        request.Content.Headers.ContentType = new("application/json");
        if (secret is not null)
            request.Headers.Add(SignatureHeader, Signature(secret, body));
        // A redirect would let the receiver choose where events go. They are rare, so each has a connection of its own.
        using var client = new HttpClient(
            new SocketsHttpHandler { AllowAutoRedirect = false, UseProxy = !address.IsLoopback }
        );
        try
        {
            using HttpResponseMessage reply = await client.SendAsync(
                request,
                HttpCompletionOption.ResponseHeadersRead,
                cancellation
            );
            return reply.IsSuccessStatusCode ? null : Invariant($"It answered {(int)reply.StatusCode}.");
        }
        catch (HttpRequestException failure)
        {
            return $"It could not be reached ({failure.HttpRequestError}).";
        }
    }

    private string Signature(string key, byte[] body)
    {
        long time = clock.GetCurrentInstant().ToUnixTimeSeconds();
        byte[] signed = [.. Encoding.ASCII.GetBytes(Invariant($"{time}.")), .. body];
        return Invariant(
            $"t={time},v1={Convert.ToHexStringLower(HMACSHA256.HashData(Encoding.UTF8.GetBytes(key), signed))}"
        );
    }
}
