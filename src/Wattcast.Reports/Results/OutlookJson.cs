using System.Text.Json.Nodes;
using Wattcast.Evaluation;
using Wattcast.Series;

namespace Wattcast.Reports.Results;

/// <summary>The days, weeks and months of a forecast, as the command line and the API both give them.</summary>
internal static class OutlookJson
{
    public static JsonObject Describe(ForecastDay day, ExplainedDay? why, ForecastColumns columns, double? limit)
    {
        ForecastPoint highest = day.CurvePeak(columns.PointIsMean);
        JsonObject described = Common(ForecastPeriod.Over([day]), day.IsWhole, columns, limit);
        described["peak_hours"] = Json.Array(day.Forecast.HasQuantiles ? day.PeakHours : [], hour => new JsonObject
        {
            ["time"] = TimeText.Iso(hour.Time),
            ["chance"] = Chance(hour.Chance),
        });
        described["curve_peak"] = Json.Number(columns.Point(highest));
        described["curve_peak_time"] = TimeText.Iso(highest.Time);
        described["why"] = why is null
            ? null
            : new JsonObject().With([
                ("typical", why.Typical),
                ("weather", why.Weather),
                ("calendar", why.Calendar),
                ("level", why.Level),
            ]);
        return described;
    }

    public static JsonObject Describe(ForecastPeriod period, ForecastColumns columns, double? limit)
    {
        bool hasChances = period.Forecast.HasQuantiles;
        JsonObject described = Common(period, period.IsWhole, columns, limit);
        described["so_far"] = period.SoFar is { } soFar
            ? new JsonObject
            {
                ["energy"] = Json.Number(soFar.Energy),
                ["peak"] = Json.Number(soFar.Peak),
                ["peak_time"] = TimeText.Iso(soFar.PeakTime),
                ["estimated_readings"] = soFar.Estimated,
            }
            : null;
        described["chance_peak_to_come"] = hasChances ? Chance(period.ChanceToCome) : null;
        described["peak_days"] = Json.Array(hasChances ? period.ChancesByDate : [], day => new JsonObject
        {
            ["date"] = Json.Date(day.Date),
            ["chance"] = Chance(day.Chance),
        });
        return described;
    }

    private static JsonObject Common(ForecastPeriod period, bool isWhole, ForecastColumns columns, double? limit)
    {
        Forecast forecast = period.Forecast;
        JsonObject Quantiles(Func<double, double> quantile) =>
            new JsonObject().With(columns.Names.Skip(1).Zip(columns.Levels.Select(quantile)));

        return new()
        {
            ["date"] = Json.Date(period.Date),
            ["whole"] = isWhole,
            ["peak"] = Json.Number(period.Peak),
            ["peak_power"] = Json.Number(forecast.Unit.Power(period.Peak, forecast.Grid.Step)),
            ["peak_time"] = TimeText.Iso(period.PeakTime),
            ["peak_quantiles"] = Quantiles(level => period.Highest.Quantile(level)),
            ["chance_above_limit"] = limit is { } value ? Chance(period.Highest.ChanceAbove(value)) : null,
            ["energy"] = Json.Number(period.Energy),
            ["energy_quantiles"] = Quantiles(level => period.Total.Quantile(level)),
        };
    }

    private static double Chance(double chance) => Math.Round(chance, 4);
}
