using System.Text;
using System.Text.Json.Nodes;
using Wattcast.Series;

namespace Wattcast.Tests.Service;

internal sealed record Reply(int Status, string Type, string Text)
{
    public JsonNode Json => JsonNode.Parse(Text);

    public string[] Lines => Text.Split('\n', StringSplitOptions.RemoveEmptyEntries);

    public Reply Expect(int status)
    {
        Assert.True(Status == status, $"{Status} and not {status}: {Text}");
        return this;
    }
}

/// <summary>Short ways to call a service. A path that does not start with a slash is under /api/v1.</summary>
internal static class Calls
{
    public static HttpClient NewClient(Uri address, string key) =>
        new(new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false })
        {
            BaseAddress = new(address, "/api/v1/"),
            DefaultRequestHeaders = { Authorization = key is null ? null : new("Bearer", key) },
        };

    /// <param name="client">From <see cref="NewClient"/>.</param>
    /// <param name="line">Such as "GET series/a".</param>
    /// <param name="body">JSON if it starts with a bracket, and otherwise CSV.</param>
    /// <param name="accept">A media type.</param>
    public static async Task<Reply> Call(this HttpClient client, string line, string body = null, string accept = "*/*")
    {
        using var request = new HttpRequestMessage(new(line.Split(' ')[0]), line.Split(' ')[1])
        {
            Headers = { { "Accept", accept } },
        };
        if (body is not null)
            request.Content = new StringContent(
                body,
                Encoding.UTF8,
                body is ['{' or '[', ..] ? "application/json" : "text/csv"
            );
        using HttpResponseMessage response = await client.SendAsync(request, TestContext.Current.CancellationToken);
        return new(
            (int)response.StatusCode,
            response.Content.Headers.ContentType?.MediaType,
            await response.Content.ReadAsStringAsync(TestContext.Current.CancellationToken)
        );
    }

    /// <summary>Asks until the answer is 200, and passes the test if one is given.</summary>
    public static async Task<Reply> Await(this HttpClient client, string path, Func<JsonNode, bool> test = null)
    {
        for (int attempt = 0; ; attempt++)
        {
            Reply reply = await client.Call($"GET {path}");
            if (reply.Status == 200 && test?.Invoke(reply.Json) != false)
                return reply;
            Assert.True(attempt < 600, $"{path} still gives {reply.Status}: {reply.Text}");
            await Task.Delay(100, TestContext.Current.CancellationToken);
        }
    }

    /// <summary>Creates a series and uploads its readings.</summary>
    public static async Task Create(this HttpClient client, string id, LoadSeries load, string model = "profile")
    {
        (
            await client.Call(
                $"PUT series/{id}",
                $$"""{"zone": "{{load.Zone.Id}}", "step": "{{TimeText.Length(load.Step)}}", "horizon": "24h", "model": "{{model}}"}"""
            )
        ).Expect(201);
        (await client.Call($"POST series/{id}/readings", load.Csv())).Expect(200);
    }

    /// <summary>With its inputs, up to the last reading.</summary>
    public static string Csv(this LoadSeries load) =>
        string.Concat(load.Inputs.Select(input => $",{input.Name}").Prepend("time,load"))
        + string.Concat(
            Enumerable
                .Range(0, load.Count)
                .Select(index =>
                    FormattableString.Invariant($"\n{TimeText.Iso(load.TimeAt(index))},{load.Values[index]:F2}")
                    + string.Concat(load.Inputs.Select(input => FormattableString.Invariant($",{input[index]:F2}")))
                )
        );
}
