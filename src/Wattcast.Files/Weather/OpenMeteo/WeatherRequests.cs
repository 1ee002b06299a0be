using System.Net;
using Microsoft.Extensions.Http.Resilience;
using NodaTime;
using Polly;
using Polly.Timeout;

namespace Wattcast.Files;

/// <summary>Weather, a refusal, or both: the weather is then an older answer from the cache.</summary>
internal sealed record WeatherAnswer(HourlyWeather? Weather, Refusal? Refusal = null);

/// <summary>Sends calls to Open-Meteo, paced and retried. One thread at a time uses it.</summary>
internal sealed class WeatherRequests(HttpClient client, OpenMeteoSettings settings, IClock clock)
{
    private const int Retries = 2;

    // A subscription has no limit by the minute, hour or day.
    private readonly CallBudget? budget = settings.Key is null ? new() : null;
    private readonly Dictionary<WeatherApi, (Refusal Refusal, Instant Ends)> refused = [];
    private readonly ResiliencePipeline timeout = new ResiliencePipelineBuilder().AddTimeout(settings.Timeout).Build();
    private readonly ResiliencePipeline<HttpResponseMessage> retry =
        new ResiliencePipelineBuilder<HttpResponseMessage>()
            .AddRetry(
                new HttpRetryStrategyOptions
                {
                    MaxRetryAttempts = Retries,
                    Delay = settings.FirstPause,
                    ShouldHandle = attempt => MayPassAsync(attempt.Outcome),
                }
            )
            .Build();

    /// <summary>An API that has just refused is not asked again, so a fleet does not wait for it many times.</summary>
    public async Task<WeatherAnswer> SendAsync(Location place, WeatherCall call, CancellationToken cancellation)
    {
        Instant now = clock.GetCurrentInstant();
        if (refused.TryGetValue(call.Api, out var last) && now < last.Ends)
            return new(null, last.Refusal);
        if (call.Api == WeatherApi.PreviousRuns && budget?.CanSpare(call.Weight, now) == false)
            return new(null, new("the rest of the free calls are kept for forecasts"));

        string key = settings.Key is null ? "" : $"&apikey={Uri.EscapeDataString(settings.Key)}";
        var address = new Uri($"{settings.Address(place, call)}&{call.Span}{key}");
        WeatherAnswer answer = await AnswerAsync(address, call, cancellation).ConfigureAwait(false);
        if (answer.Refusal is { } refusal)
            refused[call.Api] = (refusal, refusal.Ends(clock.GetCurrentInstant()));
        return answer;
    }

    private static async ValueTask<bool> MayPassAsync(Outcome<HttpResponseMessage> outcome) =>
        HttpClientResiliencePredicates.IsTransient(outcome)
        && (outcome.Result is null || (await Refusal.OfAsync(outcome.Result, null).ConfigureAwait(false)).MayPass);

    private async Task<WeatherAnswer> AnswerAsync(Uri address, WeatherCall call, CancellationToken cancellation)
    {
        try
        {
            using HttpResponseMessage response = await retry
                .ExecuteAsync(stop => AttemptAsync(address, call.Weight, stop), cancellation)
                .ConfigureAwait(false);
            if (!response.IsSuccessStatusCode)
                return new(null, await Refusal.OfAsync(response, settings.Key).ConfigureAwait(false));
            byte[] body = await response.Content.ReadAsByteArrayAsync(cancellation).ConfigureAwait(false);
            return HourlyWeather.Parse(body, call.Variables, clock.GetCurrentInstant()) is { } weather
                ? new(weather)
                : new(null, new("its answer was not hourly weather", response.StatusCode));
        }
        catch (HttpRequestException)
        {
            return new(null, new($"{address.Host} could not be reached"));
        }
        catch (TimeoutRejectedException)
        {
            return new(null, new($"{address.Host} did not answer in time"));
        }
    }

    // The wait for the budget is no part of the time-out.
    private async ValueTask<HttpResponseMessage> AttemptAsync(
        Uri address,
        double weight,
        CancellationToken cancellation
    )
    {
        Duration wait = budget?.Reserve(weight, clock.GetCurrentInstant()) ?? Duration.Zero;
        await settings.Wait(wait.ToTimeSpan(), cancellation).ConfigureAwait(false);
        HttpResponseMessage response = await timeout
            .ExecuteAsync(stop => new ValueTask<HttpResponseMessage>(client.GetAsync(address, stop)), cancellation)
            .ConfigureAwait(false);
        if (
            response.StatusCode == HttpStatusCode.TooManyRequests
            && await MayPassAsync(Outcome.FromResult(response)).ConfigureAwait(false)
        )
            budget?.SitOutMinute(clock.GetCurrentInstant());
        return response;
    }
}
