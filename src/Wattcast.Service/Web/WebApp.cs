using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.ModelBinding;
using Microsoft.AspNetCore.Mvc.RazorPages;
using Microsoft.AspNetCore.Mvc.ViewFeatures;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Wattcast.Service.Hosting;
using Wattcast.Service.Sql;

namespace Wattcast.Service.Web;

/// <summary>The pages, and what all of them share: headers, and a page in place of a bare failure.</summary>
internal static class WebApp
{
    // plotly.js sets styles, and saves a chart through an image.
    private const string Policy =
        "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; "
        + "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

    /// <summary>After <see cref="Access.AddTo"/>.</summary>
    public static void AddWebApp(this IServiceCollection services, ServiceOptions options)
    {
        var uploadLimit = new RequestSizeLimitAttribute(options.UploadMegabytes * 1_000_000L);
        services
            .AddSingleton<OverviewStore>()
            .AddSingleton<SeriesReports>()
            .AddRazorPages(pages =>
            {
                pages.RootDirectory = "/Web/Pages";
                pages.Conventions.AddPageApplicationModelConvention("/Add", page =>
                    page.EndpointMetadata.Add(uploadLimit)
                );
            });
        SignInCookie.AddTo(services);
    }

    /// <summary>After authorization.</summary>
    public static void MapWebApp(this WebApplication app)
    {
        app.Use(
            (context, next) =>
                context.IsPage() || (context.GetEndpoint() is null && context.WantsHtml())
                    ? ServeAsync(context, next)
                    : next(context)
        );
        app.Use(
            (context, next) =>
            {
                // A download link cannot send a header.
                if (context.Request.Query["format"] == "csv")
                    context.Request.Headers.Accept = "text/csv";
                return next(context);
            }
        );
        app.MapRazorPages();
        WebAssets.Map(app);
    }

    public static bool IsPage(this HttpContext context) =>
        context.GetEndpoint()?.Metadata.GetMetadata<PageActionDescriptor>() is not null;

    public static bool WantsHtml(this HttpContext context) =>
        context.Request.GetTypedHeaders().Accept.Any(type => type.MediaType == "text/html");

    public static Task FailAsync(HttpContext context, int status, string detail)
    {
        Protect(context.Response);
        var data = new ViewDataDictionary<string>(new EmptyModelMetadataProvider(), new()) { Model = detail };
        return new ViewResult
        {
            ViewName = "/Web/Pages/Shared/Failure.cshtml",
            ViewData = data,
            StatusCode = status,
        }.ExecuteResultAsync(new(context, new RouteData(), new()));
    }

    private static async Task ServeAsync(HttpContext context, RequestDelegate next)
    {
        Protect(context.Response);
        try
        {
            await next(context);
        }
        catch (Exception failure)
            when (!context.Response.HasStarted && Problems.Describe(failure) is var (status, detail))
        {
            await FailAsync(
                context,
                status,
                failure is NotFoundException ? "There is no series with this id. It may have been deleted." : detail
            );
            return;
        }
        if (
            context.Response is
            {
                HasStarted: false,
                ContentType: null,
                StatusCode: StatusCodes.Status400BadRequest or StatusCodes.Status404NotFound
            } bare
        )
        {
            await FailAsync(
                context,
                bare.StatusCode,
                bare.StatusCode == StatusCodes.Status404NotFound
                    ? "There is no page at this address."
                    : "The form was out of date or too large, so nothing was changed. "
                        + "Load its page again, and try once more."
            );
        }
    }

    private static void Protect(HttpResponse response)
    {
        IHeaderDictionary headers = response.Headers;
        (headers.ContentSecurityPolicy, headers.XContentTypeOptions, headers["Referrer-Policy"]) = (
            Policy,
            "nosniff",
            "same-origin"
        );
        (headers.CacheControl, headers.Pragma) = ("no-cache, no-store", "no-cache");
    }
}
