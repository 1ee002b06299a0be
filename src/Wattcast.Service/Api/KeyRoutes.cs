using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using NodaTime;
using Wattcast.Service.Hosting;
using Wattcast.Service.Sql;

namespace Wattcast.Service.Api;

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record KeyRequest([property: JsonRequired] string Name, bool ReadOnly = false, bool UploadOnly = false);

/// <summary>The key is shown only this once.</summary>
internal sealed record NewKey(string Id, string Name, bool ReadOnly, bool UploadOnly, string Key);

internal sealed record KeyInfo(string Id, string Name, bool ReadOnly, bool UploadOnly, string? Created, string? Revoked)
{
    public static KeyInfo Of(KeyRow key) =>
        new(
            key.Id,
            key.Name,
            key.IsReadOnly,
            key.IsUploadOnly,
            Wire.Time(key.CreatedAt, DateTimeZone.Utc),
            Wire.Time(key.RevokedAt, DateTimeZone.Utc)
        );
}

internal static class KeyRoutes
{
    public static void Map(RouteGroupBuilder keys)
    {
        keys.RequireAuthorization(Access.Writer);
        keys.MapGet("", async (KeyStore store) => new KeyList([.. (await store.ListAsync()).Select(KeyInfo.Of)]))
            .WithName("ListKeys")
            .WithSummary("The stored keys, without their secrets.");
        keys.MapPost("", Create).WithName("CreateKey").WithSummary("Makes a key.");
        keys.MapDelete("/{key}", Revoke).WithName("RevokeKey").WithSummary("Revokes the key with this id, at once.");
    }

    private static async Task<Created<NewKey>> Create(KeyRequest request, HttpResponse response, KeyStore store)
    {
        (string id, string secret) = await store.CreateAsync(request.Name, request.ReadOnly, request.UploadOnly);
        response.Headers.CacheControl = "no-store";
        return TypedResults.Created(
            (string?)null,
            new NewKey(id, request.Name, request.ReadOnly, request.UploadOnly, secret)
        );
    }

    private static async Task<NoContent> Revoke(string key, KeyStore store) =>
        await store.RevokeAsync(key)
            ? TypedResults.NoContent()
            : throw new NotFoundException("There is no stored key with this id.");

    private sealed record KeyList(KeyInfo[] Keys);
}
