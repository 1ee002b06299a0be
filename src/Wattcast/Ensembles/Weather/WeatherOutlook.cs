using Wattcast.Models.Structural;
using Wattcast.Preparation;
using Wattcast.Series;

namespace Wattcast.Ensembles.Weather;

/// <summary>The weather to expect over a horizon, and what other weather that may come would do to the load.</summary>
internal sealed class WeatherOutlook
{
    // Weather forecasts go no further.
    private const int MostForecastDays = 16;

    private readonly History history;
    private readonly History mixed;
    private readonly SiteClimate climate;
    private readonly StructuralRows rows;
    private readonly HourGrid past;
    private readonly Variable[] variables;

    /// <param name="history">With the weather as it was given.</param>
    /// <param name="mix">Which of it the model sees.</param>
    /// <param name="climate">Of that mix. It has at least one variable.</param>
    /// <param name="steps">Intervals in a prediction.</param>
    public WeatherOutlook(History history, WeatherMix mix, SiteClimate climate, int steps)
    {
        this.history = history;
        this.climate = climate;
        mixed = mix.View(history);
        int first = history.Grid.AddDays(history.Count, -WeatherColumns.WarmUpDays);
        rows = climate.Response.Rows(mixed, first, history.Count + steps);
        past = SiteClimate.Past(mixed);
        variables = [.. climate.Variables.Select(scale => Look(scale, mix))];
        KnownInput[] completed = Array.ConvertAll(variables, Completed);
        View = mixed.WithInputs([.. completed.UnionBy(mixed.Inputs, input => input.Name)]);
    }

    /// <summary>The history with the expected weather over the whole horizon.</summary>
    public History View { get; }

    /// <summary>The first interval for which the leading variable was not given.</summary>
    public int GivenUntil => variables[0].End;

    public HourGrid Hours => rows.Hours;

    /// <summary>[scenario][bin]: the load, less that in the expected weather.</summary>
    public double[][] Effects()
    {
        int today = Hours.BinOf(history.Count) / Hours.Slots;
        int firstDay = Math.Max(0, Math.Min(today, BinFrom(variables[0].End) / Hours.Slots) - 1);
        bool isMostlyGiven = GivenUntil > history.Origin && Hours.End - GivenUntil <= history.Grid.StepsPerDay;
        var spells = new PastSpells(
            past,
            variables[0].Past,
            Hours.FirstDay + firstDay,
            Hours.Days - firstDay,
            variables[0].Normals.HasSeasons,
            isMostlyGiven ? PastSpells.Few : PastSpells.Many
        );
        double[][][] drawn = Array.ConvertAll(variables, variable => Draw(variable, spells, firstDay));

        LoadResponse response = climate.Response;
        double[] expected = response.Fitted(With(variable => variables[variable].Outlook.Expected));
        double level = LoadResponse.Level(Hours.Loads(CleanHistory.Recent(history)), expected);
        double[] Effect(int scenario)
        {
            double[] loads = response.Fitted(With(variable => drawn[variable][scenario]), today * Hours.Slots);
            for (int bin = today * Hours.Slots; bin < loads.Length; bin++)
                loads[bin] = level * (loads[bin] - expected[bin]);
            return loads;
        }

        return [.. Enumerable.Range(0, spells.Scenarios).Select(Effect)];
    }

    private StructuralRows With(Func<int, double[]> weather)
    {
        double[][] values = [.. rows.Values];
        for (int variable = 0; variable < variables.Length; variable++)
            values[variables[variable].Column] = weather(variable);
        return rows.With(values);
    }

    /// <summary>The first bin that holds no interval before this one.</summary>
    private int BinFrom(int index) => index <= Hours.First ? 0 : Math.Min(Hours.Count, Hours.BinOf(index - 1) + 1);

    private int Lead(int bin) =>
        (int)((bin + 0.5 - Hours.BinOf(history.Count)) * history.Grid.StepsPerDay / Hours.Slots);

    private Variable Look(InputScale scale, WeatherMix mix)
    {
        int end = Math.Min(Hours.End, mixed.Input(scale.Name)?.End ?? 0);
        int leads = Math.Min(end - history.Count, MostForecastDays * history.Grid.StepsPerDay);
        bool isIssued = mix.IsIssued(scale.Name, history) && leads > 0;
        ForecastErrors errors = isIssued ? new(history, mix, scale, leads) : new();

        int column = climate.Response.Inputs.TakeWhile(input => input != scale).Count();
        double[] given = [.. rows.Values[column]];
        for (int bin = BinFrom(history.Origin); bin < BinFrom(end); bin++)
            given[bin] += errors.Bias(Lead(bin));
        double[] known = SiteClimate.Known(past, scale, mixed);
        WeatherNormals normals = climate.Normals.GetValueOrDefault(scale.Name) ?? WeatherNormals.Of(past, known);
        var outlook = new VariableOutlook(scale.Name, Hours, normals, given, BinFrom(end));
        // In a test, weather with no time of issue is taken as it is given.
        return new(scale, column, end, known, normals, outlook, isIssued || history.IsLive ? errors : null);
    }

    private double[][] Draw(Variable variable, PastSpells spells, int firstDay) =>
        variable.Outlook.Draw(
            spells,
            variable.Normals.Scores(past, variable.Past),
            firstDay * Hours.Slots,
            Hours.BinOf(history.Origin),
            (bin, typical) => variable.Errors?.Size(Lead(bin), typical) ?? 0
        );

    private KnownInput Completed(Variable variable)
    {
        InputScale scale = variable.Scale;
        KnownInput given = mixed.Input(scale.Name) ?? new(scale.Name, []);
        var values = new double[Hours.End];
        for (int index = 0; index < values.Length; index++)
            values[index] = given[index];
        double lowest = scale.Name is KnownInput.Temperature or KnownInput.DewPoint ? double.MinValue : 0;
        for (int index = history.Origin; index < variable.End; index++)
        {
            double bias = scale.Deviation * (variable.Errors?.Bias(index - history.Count) ?? 0);
            values[index] = bias == 0 ? values[index] : Math.Max(lowest, values[index] + bias);
        }
        for (int index = Math.Max(variable.End, Hours.First); index < values.Length; index++)
            values[index] = scale.Mean + scale.Deviation * Hours.Between(variable.Outlook.Expected, index);
        return new(scale.Name, values);
    }

    /// <param name="Scale">Its name and scale.</param>
    /// <param name="Column">Its place among the response's inputs.</param>
    /// <param name="End">The first interval that was not given.</param>
    /// <param name="Past">See <see cref="SiteClimate.Known"/>.</param>
    /// <param name="Normals">What is usual.</param>
    /// <param name="Outlook">What may come.</param>
    /// <param name="Errors">Null if what was given is not in doubt.</param>
    private sealed record Variable(
        InputScale Scale,
        int Column,
        int End,
        double[] Past,
        WeatherNormals Normals,
        VariableOutlook Outlook,
        ForecastErrors? Errors
    );
}
