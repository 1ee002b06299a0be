using System.Security.Claims;
using System.Security.Cryptography;
using System.Text;
using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Wattcast.Service.Sql;

namespace Wattcast.Service.Hosting;

/// <summary>
/// Who may do what. Everything needs a key unless it is marked anonymous, and changing anything needs one that is not
/// read-only. An upload-only key can do nothing but upload.
/// </summary>
internal sealed class Access(KeyStore keys, KeyAttempts attempts, ServiceOptions options)
{
    public const string KeyVariable = "WATTCAST_API_KEY",
        BearerScheme = "Bearer";

    /// <summary>The policy for requests that change something.</summary>
    public const string Writer = "writer";

    /// <summary>The policy for uploads, and the role of a key that can do nothing else.</summary>
    public const string Uploader = "uploader";

    private const string Reader = "reader";

    /// <summary>The claim that holds the key's hash, by which a sign-in is checked again later.</summary>
    public const string HashClaim = "key";

    private const int LeastKeyLength = 16;

    private readonly string? environmentHash = options.Environment(KeyVariable) is { Length: > 0 } key
        ? KeyStore.Hash(key)
        : null;

    public static void AddTo(IServiceCollection services)
    {
        services.AddSingleton<KeyStore>().AddSingleton<KeyAttempts>().AddSingleton<Access>();
        services
            .AddAuthentication(BearerScheme)
            .AddScheme<AuthenticationSchemeOptions, BearerHandler>(BearerScheme, null);
        services
            .AddAuthorizationBuilder()
            .SetFallbackPolicy(new AuthorizationPolicyBuilder().RequireRole(Reader, Writer).Build())
            .AddPolicy(Uploader, policy => policy.RequireRole(Uploader, Writer))
            .AddPolicy(Writer, policy => policy.RequireRole(Writer));
    }

    /// <summary>Null unless the environment's key is easy to guess.</summary>
    public static string? Warning(ServiceOptions options) =>
        options.Environment(KeyVariable) is { Length: > 0 and < LeastKeyLength }
            ? $"{KeyVariable} is short enough to guess, and has full rights. Give it {LeastKeyLength} or more random characters."
            : null;

    /// <summary>Null unless the key with this hash stands.</summary>
    public async Task<ClaimsPrincipal?> IdentifyAsync(string hash, string scheme)
    {
        KeyRow? key =
            environmentHash is not null
            && CryptographicOperations.FixedTimeEquals(
                Encoding.ASCII.GetBytes(hash),
                Encoding.ASCII.GetBytes(environmentHash)
            )
                ? new KeyRow { Id = "environment" }
                : await keys.FindAsync(hash);
        return key is null
            ? null
            : new(
                new ClaimsIdentity(
                    [
                        new(ClaimTypes.Name, key.Id),
                        new(HashClaim, hash),
                        new(
                            ClaimTypes.Role,
                            key.IsUploadOnly ? Uploader
                                : key.IsReadOnly ? Reader
                                : Writer
                        ),
                    ],
                    scheme
                )
            );
    }

    /// <summary>The same for a key as a client sent it, which counts against its address if it is wrong.</summary>
    /// <exception cref="BusyException">The address has tried too many.</exception>
    public async Task<ClaimsPrincipal?> TryKeyAsync(string secret, HttpContext context, string scheme)
    {
        string hash = KeyStore.Hash(secret.Trim());
        attempts.Admit(context.Connection.RemoteIpAddress);
        ClaimsPrincipal? user = await IdentifyAsync(hash, scheme);
        if (user is null)
            attempts.Fail(context.Connection.RemoteIpAddress, hash);
        return user;
    }

    /// <summary>Makes a key if there has never been one. Of nodes that start together, one does.</summary>
    public async Task<string?> FirstKeyAsync() =>
        environmentHash is null && await keys.ListAsync() is []
            ? await keys.CreateAsync("first", "Made at the first start", isReadOnly: false)
            : null;

    private sealed class BearerHandler(
        IOptionsMonitor<AuthenticationSchemeOptions> schemes,
        ILoggerFactory logs,
        UrlEncoder encoder,
        Access access
    ) : AuthenticationHandler<AuthenticationSchemeOptions>(schemes, logs, encoder)
    {
        protected override async Task<AuthenticateResult> HandleAuthenticateAsync() =>
            Request.Headers.Authorization is [{ } header]
            && header.StartsWith("Bearer ", StringComparison.OrdinalIgnoreCase)
            && await access.TryKeyAsync(header["Bearer ".Length..], Context, Scheme.Name) is { } user
                ? AuthenticateResult.Success(new AuthenticationTicket(user, Scheme.Name))
                : AuthenticateResult.NoResult();

        protected override Task HandleChallengeAsync(AuthenticationProperties properties)
        {
            Response.Headers.WWWAuthenticate = BearerScheme;
            return Results
                .Problem(
                    "Send a valid key as Authorization: Bearer KEY.",
                    statusCode: StatusCodes.Status401Unauthorized
                )
                .ExecuteAsync(Context);
        }

        protected override Task HandleForbiddenAsync(AuthenticationProperties properties) =>
            Results
                .Problem(
                    Context.User.IsInRole(Uploader) ? "This key can only upload." : "This key is read-only.",
                    statusCode: StatusCodes.Status403Forbidden
                )
                .ExecuteAsync(Context);
    }
}
