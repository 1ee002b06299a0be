using NodaTime;
using Wattcast.Evaluation;
using Wattcast.Series;

namespace Wattcast.Reports.Forecasts;

/// <summary>The peak and the energy of a day, week or month, as terminals, notes and reports put them.</summary>
internal static class OutlookWords
{
    /// <summary>Readings that are energy are given as power too, since demand is charged in that.</summary>
    public static bool ShowsPower(Forecast forecast) => forecast.Unit.IsEnergy && !forecast.Grid.IsDaily;

    public static string Power(double load, Forecast forecast) =>
        Words.Amount(forecast.Unit.Power(load, forecast.Grid.Step), forecast.Unit.PowerSymbol);

    public static string Load(double load, Forecast forecast) =>
        Words.Amount(load, forecast.Unit.Symbol) + (ShowsPower(forecast) ? $" ({Power(load, forecast)})" : "");

    /// <summary>The 80% band, to the figures of <paramref name="scale"/>.</summary>
    public static string Range(Distribution distribution, double scale) =>
        $"{Words.Number(distribution.Quantile(0.1), scale)} to {Words.Number(distribution.Quantile(0.9), scale)}";

    public static string Range(Distribution distribution, string symbol) =>
        $"{Range(distribution, distribution.Median)} {symbol}".TrimEnd();

    public static string When(OffsetDateTime time, TimeGrid grid) =>
        Words.Day(time.Date) + (grid.IsDaily ? "" : $" at {Words.Clock(time.TimeOfDay)}");

    public static string Name(ForecastPeriod period) =>
        period.Kind switch
        {
            CalendarPeriod.Day => Words.Day(period.Date),
            CalendarPeriod.Week => $"Week of {Words.Date(period.Date)}",
            _ => Words.Month(period.Date),
        };

    /// <summary>The likely total and peak, and for a period under way, whether its peak is still to come.</summary>
    public static string Sentences(ForecastPeriod period)
    {
        Forecast forecast = period.Forecast;
        string symbol = forecast.Unit.EnergySymbol;
        string used = period.SoFar is { } soFar ? $", of which {Words.Amount(soFar.Energy, symbol)} is used" : "";
        string totals = forecast.HasQuantiles ? $" (80% chance of {Range(period.Total, symbol)})" : "";
        string peaks = forecast.HasQuantiles
            ? $", with an 80% chance of {Range(period.Highest, forecast.Unit.Symbol)}"
            : "";
        return $"{Name(period)}{(period.IsWhole ? "" : " (part)")}: the likely total is "
            + $"{Words.Amount(period.Energy, symbol)}{totals}{used}. "
            + $"The likely peak is {Load(period.Peak, forecast)}{peaks}. {StillToCome(period)}".TrimEnd();
    }

    /// <summary>Empty unless the period is under way.</summary>
    public static string StillToCome(ForecastPeriod period)
    {
        if (period.SoFar is not { } soFar)
            return "";
        Forecast forecast = period.Forecast;
        string highest =
            $"The {period.Kind.Noun()}'s highest reading so far is {Load(soFar.Peak, forecast)}, "
            + $"on {When(soFar.PeakTime, forecast.Grid)}.";
        if (!forecast.HasQuantiles)
            return highest;
        (LocalDate date, double chance) = period.ChancesByDate.MaxBy(day => day.Chance);
        string likeliest =
            period.ChancesByDate.Count() > 1 && chance >= 0.01
                ? $", most likely on {Words.Day(date)} ({LimitWords.Chance(chance)})"
                : "";
        string within = period.EndsEarly ? "comes within the forecast" : "is still to come";
        string toCome = LimitWords.Chance(period.ChanceToCome);
        return $"{highest} The chance that a higher one {within} is {toCome}{likeliest}.";
    }
}
