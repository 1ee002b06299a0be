using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using NodaTime;
using Wattcast.Series;

namespace Wattcast.Service.Sql;

/// <summary>An API key, without its secret. Times are Unix seconds.</summary>
internal sealed class KeyRow
{
    public string Id { get; init; } = "";

    public string Name { get; init; } = "";

    public bool IsReadOnly { get; init; }

    public bool IsUploadOnly { get; init; }

    public long CreatedAt { get; init; }

    public long? RevokedAt { get; init; }
}

/// <summary>Only a key's SHA-256 is stored. Its 256 random bits need no slower hash.</summary>
internal sealed class KeyStore(Database database, IClock clock)
{
    private const string Select = "SELECT id, name, is_read_only, is_upload_only, created_at, revoked_at FROM api_keys";

    public static string Hash(string secret) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(secret)));

    /// <returns>The secret, which cannot be had again; null if a key has this id already.</returns>
    public async Task<string?> CreateAsync(string id, string name, bool isReadOnly, bool isUploadOnly = false)
    {
        string secret = "wc_" + Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(32));
        return
            await database.ExecuteAsync(
                "INSERT INTO api_keys (id, name, hash, is_read_only, is_upload_only, created_at) "
                    + "VALUES (@id, @name, @hash, @readOnly, @uploadOnly, @now) ON CONFLICT (id) DO NOTHING",
                new
                {
                    id,
                    name,
                    hash = Hash(secret),
                    readOnly = isReadOnly ? 1 : 0,
                    uploadOnly = isUploadOnly ? 1 : 0,
                    now = clock.GetCurrentInstant().ToUnixTimeSeconds(),
                }
            ) > 0
            ? secret
            : null;
    }

    /// <summary>With a random id.</summary>
    /// <exception cref="OptionException">The name or the rights cannot be used.</exception>
    public async Task<(string Id, string Secret)> CreateAsync(string name, bool isReadOnly, bool isUploadOnly = false)
    {
        if (isReadOnly && isUploadOnly)
            throw new OptionException("A key cannot be both read-only and upload-only. Make one of each.");
        if (name.Length is 0 or > 100 || name.Any(char.IsControl))
            throw new OptionException("A key's name is one line of 1 to 100 characters. Say who or what will use it.");
        string id = RandomNumberGenerator.GetHexString(16, lowercase: true);
        return (id, (await CreateAsync(id, name, isReadOnly, isUploadOnly))!);
    }

    /// <summary>Null unless there is such a key and it stands.</summary>
    public async Task<KeyRow?> FindAsync(string hash) =>
        (
            await database.QueryAsync<KeyRow>($"{Select} WHERE hash = @hash AND revoked_at IS NULL", new { hash })
        ).FirstOrDefault();

    public Task<List<KeyRow>> ListAsync() => database.QueryAsync<KeyRow>($"{Select} ORDER BY created_at, id");

    public async Task<bool> RevokeAsync(string id) =>
        await database.FreeAsync(
            "UPDATE api_keys SET revoked_at = COALESCE(revoked_at, @now) WHERE id = @id",
            new { id, now = clock.GetCurrentInstant().ToUnixTimeSeconds() }
        ) > 0;
}
