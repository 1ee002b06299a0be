using System.Threading.RateLimiting;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.RateLimiting;
using Microsoft.Extensions.DependencyInjection;

namespace Wattcast.Service.Hosting;

/// <summary>How many requests a key may make, and how many of the costly ones run at once.</summary>
internal static class RateLimits
{
    /// <summary>For routes that hold a whole file in memory.</summary>
    public const string Uploading = "uploading";

    /// <summary>For routes that run a model.</summary>
    public const string Computing = "computing";

    public static void AddTo(IServiceCollection services, ServiceOptions options) =>
        services.AddRateLimiter(limits =>
        {
            limits.GlobalLimiter = PartitionedRateLimiter.Create<HttpContext, string>(context =>
                RateLimitPartition.GetFixedWindowLimiter(
                    context.User.Identity?.Name ?? $"at {context.Connection.RemoteIpAddress}",
                    _ => new() { PermitLimit = options.RequestsPerSecond, Window = TimeSpan.FromSeconds(1) }
                )
            );
            limits.AddConcurrencyLimiter(Uploading, limit => (limit.PermitLimit, limit.QueueLimit) = (8, 256));
            limits.AddConcurrencyLimiter(Computing, limit =>
                (limit.PermitLimit, limit.QueueLimit) = (options.Threads, 8)
            );
            limits.OnRejected = (rejected, _) =>
            {
                rejected.HttpContext.Response.Headers.RetryAfter = "1";
                return new(
                    Results
                        .Problem(
                            "There are too many requests at once, "
                                + $"or over {options.RequestsPerSecond} a second with this key. Try again shortly.",
                            statusCode: StatusCodes.Status429TooManyRequests
                        )
                        .ExecuteAsync(rejected.HttpContext)
                );
            };
        });
}
