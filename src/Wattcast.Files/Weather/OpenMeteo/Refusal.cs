using System.Net;
using System.Text.Json;
using NodaTime;
using static System.FormattableString;

namespace Wattcast.Files;

/// <summary>Why Open-Meteo gave no weather.</summary>
/// <param name="Cause">A clause for a message. It never holds the key.</param>
/// <param name="Status">Null if there was no answer.</param>
internal sealed record Refusal(string Cause, HttpStatusCode? Status = null)
{
    // Far more than any of its reasons, and little enough for a terminal.
    private const int LongestReason = 1000;

    /// <summary>Whether a proxy in between asks for a longer pause than is worth waiting for.</summary>
    private bool IsPutOff { get; init; }

    /// <summary>Whether the subscription lacks this API.</summary>
    public bool IsOutsidePlan => Status == HttpStatusCode.Forbidden;

    /// <summary>The hour or the day whose calls are used up. Only the reason tells: no Retry-After is sent.</summary>
    public Duration? SpentPeriod =>
        Status != HttpStatusCode.TooManyRequests ? null
        : Cause.Contains("daily", StringComparison.OrdinalIgnoreCase) ? Duration.FromDays(1)
        : Cause.Contains("hourly", StringComparison.OrdinalIgnoreCase) ? Duration.FromHours(1)
        : null;

    /// <summary>Whether another attempt may succeed within a minute or so.</summary>
    public bool MayPass => (int?)Status is null or 408 or 429 or >= 500 && SpentPeriod is null && !IsPutOff;

    public static async Task<Refusal> OfAsync(HttpResponseMessage response, string? key)
    {
        byte[] body = await response.Content.ReadAsByteArrayAsync().ConfigureAwait(false);
        return new(Invariant($"it answered {(int)response.StatusCode}{Reason(body, key)}"), response.StatusCode)
        {
            IsPutOff = response.Headers.RetryAfter is { } after && !(after.Delta <= TimeSpan.FromMinutes(1)),
        };
    }

    /// <summary>When it is worth asking that API again.</summary>
    public Instant Ends(Instant now)
    {
        if (SpentPeriod is { } period)
        {
            long seconds = (long)period.TotalSeconds;
            return Instant.FromUnixTimeSeconds((now.ToUnixTimeSeconds() / seconds + 1) * seconds);
        }
        if (IsOutsidePlan)
            return now + Duration.FromHours(1);
        // Any other refusal may be about the one place, and must not hold up the others.
        return MayPass || IsPutOff ? now + Duration.FromMinutes(1) : now;
    }

    private static string Reason(byte[] body, string? key)
    {
        try
        {
            using var document = JsonDocument.Parse(body);
            string reason = document.RootElement.GetProperty("reason").GetString() ?? "";
            foreach (string secret in key is null ? Array.Empty<string>() : [key, Uri.EscapeDataString(key)])
                reason = reason.Replace(secret, "(key)", StringComparison.OrdinalIgnoreCase);
            return $", {Wording.Quote(reason, LongestReason)}";
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException)
        {
            return "";
        }
    }
}
