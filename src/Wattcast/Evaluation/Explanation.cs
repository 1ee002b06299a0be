using Wattcast.Models;
using Wattcast.Preparation;
using Wattcast.Series;

namespace Wattcast.Evaluation;

/// <summary>A day's expected energy as a typical day's plus three parts.</summary>
/// <param name="Day">The day, or the part of it that is forecast.</param>
/// <param name="Typical">See <see cref="TypicalDay"/>.</param>
/// <param name="Weather">The forecast, less one made with the usual weather.</param>
/// <param name="Calendar">What the day of the week usually adds, and what the model adds for holidays.</param>
internal sealed record ExplainedDay(ForecastDay Day, double Typical, double Weather, double Calendar)
{
    /// <summary>The rest: mostly how far the latest readings run above or below the typical day.</summary>
    public double Level => Day.Energy - Typical - Weather - Calendar;
}

/// <summary>
/// Why a forecast is what it is, for any model, at the cost of up to two more predictions. It describes the model, and
/// proves no cause.
/// </summary>
/// <param name="Days">In order.</param>
/// <param name="Members">Each member's mean weight over the horizon; empty unless the model is a blend.</param>
internal sealed record Explanation(
    IReadOnlyList<ExplainedDay> Days,
    IReadOnlyList<(string Name, double Weight)> Members
)
{
    public static string TypicalMeaning { get; } =
        FormattableString.Invariant($"A typical day is the mean of the same hours over the last {TypicalDay.Days} ")
        + "days of readings, or as many as there are, weekends included.";

    /// <param name="model">It has taken in the series already, or else does so again here.</param>
    /// <param name="load">The series.</param>
    /// <param name="forecast">What the model forecast from it, for the horizon that it was fitted for.</param>
    public static Explanation Of(FittedModel model, LoadSeries load, Forecast forecast) =>
        Of(model, model.Issue.View(load), forecast);

    /// <summary>The same, for a forecast from this view of the series.</summary>
    public static Explanation Of(FittedModel model, History actual, Forecast forecast)
    {
        model = model.Update(actual);
        History mild = actual.WithInputs([
            .. actual.Inputs.Select(input => input.IsWeather ? Usual(input, actual) : input),
        ]);
        History plain = mild.WithInputs([
            .. mild.Inputs.Select(input => input.IsHoliday ? NoHolidays(input, actual) : input),
        ]);
        Forecast inMild = mild == actual ? forecast : model.Forecast(mild, model.Horizon);
        Forecast inPlain = plain == mild ? inMild : model.Forecast(plain, model.Horizon);

        ExplainedDay Explain(ForecastDay day)
        {
            var typical = TypicalDay.For(day, CleanHistory.Recent(actual));
            double mildEnergy = (day with { Forecast = inMild }).Energy;
            double plainEnergy = (day with { Forecast = inPlain }).Energy;
            return new(
                day,
                typical.Energy,
                day.Energy - mildEnergy,
                typical.WeekdayEffect + (mildEnergy - plainEnergy)
            );
        }

        int firstLead = forecast.First - actual.Count;
        return new(
            [.. ForecastDay.Split(forecast).Select(Explain)],
            model
                .Predictor.Core(actual, firstLead + forecast.Count)
                .MemberWeights(actual.Grid, firstLead, forecast.Count)
        );
    }

    // What is missing stays missing, so that the same stand-in forecasts.
    private static KnownInput Usual(KnownInput input, History history)
    {
        double[] values = [.. input.Values];
        for (int index = history.Count; index < values.Length; index++)
        {
            if (double.IsNaN(values[index]))
                continue;
            values[index] = Enumerable
                .Range(LikeDays.NearestKnown(history.Grid, history.Count, index), TypicalDay.Days)
                .Select(back => input[history.Grid.AddDays(index, -back)])
                .Where(double.IsFinite)
                .DefaultIfEmpty(values[index])
                .Average();
        }
        return new(input.Name, values);
    }

    private static KnownInput NoHolidays(KnownInput input, History history)
    {
        int today = history.Grid.IndexFrom(history.Grid.Zoned(history.Count).Date.AtMidnight());
        return new(input.Name, [.. input.Values.Select((value, index) => index >= today && value > 0 ? 0 : value)]);
    }
}
