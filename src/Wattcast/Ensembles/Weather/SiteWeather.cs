using Wattcast.Archives;

namespace Wattcast.Ensembles.Weather;

/// <summary>What a <see cref="WeatherAwarePredictor"/> has learned of one site's weather.</summary>
internal sealed record SiteWeather(WeatherMix Mix, SiteClimate Climate, DoubtRecord Doubt)
{
    public static SiteWeather Load(State state) =>
        new(
            WeatherMix.Load(state.Part("mix")),
            SiteClimate.Load(state.Part("climate")),
            DoubtRecord.Load(state.Part("doubt"))
        );

    public State Save() =>
        new()
        {
            { "mix", Mix.Save() },
            { "climate", Climate.Save() },
            { "doubt", Doubt.Save() },
        };
}
