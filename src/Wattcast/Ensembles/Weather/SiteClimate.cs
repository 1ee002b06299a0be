using Wattcast.Archives;
using Wattcast.Models.Structural;
using Wattcast.Preparation;
using Wattcast.Series;

namespace Wattcast.Ensembles.Weather;

/// <summary>What a site's weather is usually like, and how its load answers it.</summary>
/// <param name="Response">Its inputs' scales are those of the normals too.</param>
/// <param name="Normals">By variable, for those that have been seen in every season.</param>
/// <param name="Intervals">How many the history had.</param>
internal sealed record SiteClimate(
    LoadResponse Response,
    IReadOnlyDictionary<string, WeatherNormals> Normals,
    int Intervals
)
{
    // Ten years, or less at fine steps.
    private const int MostDays = 3660;
    private const int MostIntervals = 600_000;

    // Until it has two years, it is learned again whenever the history has grown by a quarter.
    private const int SettledDays = 730;
    private const double Growth = 1.25;

    /// <param name="history">It has one plain column for each variable.</param>
    /// <param name="shape">How its response is fitted, if the weather covers enough of the history.</param>
    public static SiteClimate Learn(History history, Seasonality shape)
    {
        bool isDense = history.DenseInputs.Any(input => input.IsWeather);
        SiteClimate recent = Of(history, isDense ? shape : Seasonality.Recent);
        HourGrid past = Past(history);
        return recent with
        {
            Normals = recent
                .Variables.Select(variable => (variable.Name, WeatherNormals.Of(past, Known(past, variable, history))))
                .Where(each => each.Item2.HasSeasons)
                .ToDictionary(),
        };
    }

    /// <summary>For one forecast of a series that no model was trained on.</summary>
    public static SiteClimate Recent(History history) => Of(history, Seasonality.Recent);

    /// <summary>The inputs that are weather. The temperature comes first, if there is one.</summary>
    public IEnumerable<InputScale> Variables =>
        Response
            .Inputs.Where(input => KnownInput.WeatherNames.Contains(input.Name))
            .OrderBy(input => input.Name != KnownInput.Temperature);

    public static int LookBack(TimeGrid grid) => Math.Min(MostIntervals, MostDays * grid.StepsPerDay);

    /// <summary>The days that spells are drawn from.</summary>
    public static HourGrid Past(History history) =>
        new(history.Grid, Math.Max(0, history.Count - LookBack(history.Grid)), history.Count);

    /// <summary>[bin]: a standardised variable up to the last reading; NaN where it is not known.</summary>
    public static double[] Known(HourGrid past, InputScale variable, History history)
    {
        KnownInput input = history.Input(variable.Name) ?? new(variable.Name, []);
        double perDeviation = variable.Deviation > 0 ? 1 / variable.Deviation : 0;
        return past.Means(index => index < history.Count ? (input[index] - variable.Mean) * perDeviation : double.NaN);
    }

    public static SiteClimate Load(State state)
    {
        var response = LoadResponse.Load(state.Part("response"));
        (string Name, WeatherNormals)[] normals = state.Parts("normals", each =>
            (each.Text("variable"), WeatherNormals.Load(each.Part("normals"), response.Weights.Length))
        );
        return new(
            response,
            normals.DistinctBy(each => each.Name).ToDictionary(),
            state.Whole("intervals", 1, int.MaxValue)
        );
    }

    public State Save() =>
        new()
        {
            { "response", Response.Save() },
            {
                "normals",
                Normals.Select(each => new State { { "variable", each.Key }, { "normals", each.Value.Save() } })
            },
            { "intervals", Intervals },
        };

    /// <summary>The moments at which it learns again depend on the history alone, not on when it is asked.</summary>
    public SiteClimate Update(History history)
    {
        int due = Intervals;
        while (due < SettledDays * history.Grid.StepsPerDay && Math.Ceiling(Growth * due) <= history.Count)
            due = (int)Math.Ceiling(Growth * due);
        return due == Intervals ? this : Learn(history.Earlier(due), Seasonality.Near);
    }

    private static SiteClimate Of(History history, Seasonality shape) =>
        new(StructuralFit.Of(history, shape).Response, new Dictionary<string, WeatherNormals>(), history.Count);
}
