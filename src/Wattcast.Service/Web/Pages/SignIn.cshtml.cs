using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Wattcast.Service.Hosting;

namespace Wattcast.Service.Web.Pages;

[AllowAnonymous, RequestSizeLimit(MostBytes)]
internal sealed class SignInPage(Access access) : FormPage
{
    private const int MostBytes = 16_000;

    public async Task<IActionResult> OnPostAsync([FromForm] string? key, [FromQuery] string? next)
    {
        if (await access.TryKeyAsync(key ?? "", HttpContext, SignInCookie.Scheme) is not { } user)
        {
            Response.StatusCode = StatusCodes.Status401Unauthorized;
            return Refuse("This key is not known, or has been revoked. Check that all of it was copied.");
        }
        if (user.IsInRole(Access.Uploader))
        {
            Response.StatusCode = StatusCodes.Status403Forbidden;
            return Refuse("This key can only upload. Sign in with another.");
        }
        await HttpContext.SignInAsync(SignInCookie.Scheme, user, new() { IsPersistent = true });
        return LocalRedirect(Url.IsLocalUrl(next) && System.Text.Ascii.IsValid(next) ? next : "/");
    }

    public async Task<IActionResult> OnPostOutAsync()
    {
        await HttpContext.SignOutAsync(SignInCookie.Scheme);
        return LocalRedirect("/sign-in");
    }
}
