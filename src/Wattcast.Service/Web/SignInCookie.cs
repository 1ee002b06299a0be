using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.DataProtection.KeyManagement;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Extensions;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Wattcast.Service.Hosting;
using Wattcast.Service.Sql;

namespace Wattcast.Service.Web;

/// <summary>
/// A browser's sign-in. It opens the pages, and reads anything else; it never changes anything outside the pages'
/// forms.
/// </summary>
internal static class SignInCookie
{
    public const string Scheme = "Cookie",
        Name = "wattcast";

    private const string EitherScheme = "KeyOrCookie";

    public static void AddTo(IServiceCollection services)
    {
        services.AddDataProtection().SetApplicationName(Name);
        services
            .AddOptions<KeyManagementOptions>()
            .Configure<Database>((keys, database) => keys.XmlRepository = new CookieKeyStore(database));
        // It warns that the keys are stored unencrypted, which is meant: they are as private as the database is.
        services.AddLogging(logging => logging.AddFilter(typeof(XmlKeyManager).FullName, LogLevel.Error));
        services.AddAntiforgery(forms => forms.Cookie = new StrictCookie($"{Name}-form"));
        services
            .AddAuthentication(EitherScheme)
            .AddPolicyScheme(EitherScheme, null, either =>
                either.ForwardDefaultSelector = context => Applies(context) ? Scheme : Access.BearerScheme
            )
            .AddCookie(Scheme, cookie =>
            {
                cookie.Cookie = new StrictCookie(Name);
                cookie.Events.OnValidatePrincipal = CheckAgainAsync;
                cookie.Events.OnRedirectToLogin = redirect => AskForKeyAsync(redirect.HttpContext);
                cookie.Events.OnRedirectToAccessDenied = redirect =>
                    WebApp.FailAsync(
                        redirect.HttpContext,
                        StatusCodes.Status403Forbidden,
                        "Your key is read-only. To change anything, sign in with another key."
                    );
            });
    }

    private static bool Applies(HttpContext context) =>
        !context.Request.Headers.Authorization.ToString().StartsWith("Bearer ", StringComparison.OrdinalIgnoreCase)
        && (context.IsPage() || HttpMethods.IsGet(context.Request.Method));

    private static async Task CheckAgainAsync(CookieValidatePrincipalContext context)
    {
        Access access = context.HttpContext.RequestServices.GetRequiredService<Access>();
        if (
            context.Principal?.FindFirst(Access.HashClaim) is { } hash
            && await access.IdentifyAsync(hash.Value, Scheme) is { } user
        )
        {
            context.ReplacePrincipal(user);
            return;
        }
        context.RejectPrincipal();
        await context.HttpContext.SignOutAsync(Scheme);
    }

    private static Task AskForKeyAsync(HttpContext context)
    {
        if (!context.WantsHtml())
            return context.ChallengeAsync(Access.BearerScheme);
        string next = HttpMethods.IsGet(context.Request.Method) ? context.Request.GetEncodedPathAndQuery() : "/";
        context.Response.Redirect(next == "/" ? "/sign-in" : $"/sign-in{QueryString.Create("next", next)}");
        return Task.CompletedTask;
    }

    private sealed class StrictCookie : CookieBuilder
    {
        public StrictCookie(string name) =>
            (Name, Path, HttpOnly, SameSite, IsEssential) = (name, "/", true, SameSiteMode.Strict, true);

        // The header needs no trust: a client that forges it only makes its own cookie stricter.
        public override CookieOptions Build(HttpContext context, DateTimeOffset expiresFrom)
        {
            CookieOptions options = base.Build(context, expiresFrom);
            options.Secure =
                context.Request.IsHttps
                || context
                    .Request.Headers["X-Forwarded-Proto"]
                    .ToString()
                    .StartsWith("https", StringComparison.OrdinalIgnoreCase);
            return options;
        }
    }
}
