using System.IO.Compression;
using System.Security.Cryptography;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Wattcast.Reports.Pages;

namespace Wattcast.Service.Web;

/// <summary>
/// The embedded stylesheets and scripts. An address changes with its content, so a browser may keep it for good.
/// </summary>
internal static class WebAssets
{
    private static readonly Dictionary<string, Embedded> All = new(
        Asset.All.ToDictionary(asset => asset.Name, asset => new Embedded(asset.ContentType, asset.Open))
    )
    {
        ["app.css"] = Own("app.css", Asset.Stylesheet.ContentType),
        ["app.js"] = Own("app.js", Asset.Script.ContentType),
    };

    public static string Address(string name) => $"/assets/{name}?v={All[name].Version}";

    public static void Map(IEndpointRouteBuilder routes)
    {
        foreach ((string name, Embedded asset) in All)
        {
            RouteHandlerBuilder route = routes.MapGet($"/assets/{name}", asset.Serve).ExcludeFromDescription();
            if (asset.ContentType == Asset.Stylesheet.ContentType)
                route.AllowAnonymous();
        }
    }

    private static Embedded Own(string name, string type) =>
        new(type, () => typeof(WebAssets).Assembly.GetManifestResourceStream(name)!);

    private sealed class Embedded(string contentType, Func<Stream> open)
    {
        public string ContentType => contentType;

        public string Version => field ??= Convert.ToHexStringLower(SHA256.HashData(Zipped))[..12];

        private byte[] Zipped => field ??= Zip();

        public IResult Serve(HttpContext context)
        {
            IHeaderDictionary headers = context.Response.Headers;
            (headers.CacheControl, headers.Vary, headers.XContentTypeOptions) = (
                "private, max-age=31536000, immutable",
                "Accept-Encoding",
                "nosniff"
            );
            if (
                !context
                    .Request.GetTypedHeaders()
                    .AcceptEncoding.Any(coding => coding.Value == "gzip" && coding.Quality != 0)
            )
                return Results.Stream(open(), contentType);
            headers.ContentEncoding = "gzip";
            return Results.Bytes(Zipped, contentType);
        }

        private byte[] Zip()
        {
            using var packed = new MemoryStream();
            using (
                Stream content = open(),
                    zip = new GZipStream(packed, CompressionLevel.Optimal)
            )
                content.CopyTo(zip);
            return packed.ToArray();
        }
    }
}
