using System.Numerics.Tensors;
using Wattcast.Preparation;
using Wattcast.Series;

namespace Wattcast.Ensembles.Adaptation;

/// <summary>
/// Keeps a forecast near what the meter could read. After a change a model's errors are large for days, and its bands
/// would reach to several times the highest or the lowest reading.
/// </summary>
internal sealed class MeterLimits
{
    // The room beyond an extreme, as shares of that extreme and of the distance between the two.
    private const double RoomShareOfExtreme = 0.13;
    private const double RoomShareOfRange = 0.02;

    // An erratic load breaks its records by more. This is added to the first share for steps as large as the load.
    private const double RoomShareIfErratic = 0.2;

    // The room is twice as large with so few days seen, and so many days ahead.
    private const double ShortHistoryDays = 28;
    private const double FarLeadDays = 14;

    // Until a whole week has been seen, the extremes say nothing of its other days.
    private const int LeastDays = 7;

    private readonly History history;
    private readonly double lowest;
    private readonly double highest;
    private readonly double days;
    private readonly double roomShare;
    private readonly (KnownInput Input, double Lowest, double Highest)[] lastWeek;

    public MeterLimits(History history)
    {
        this.history = history;
        var clean = CleanHistory.Recent(history);
        // After a long gap, the weeks before it still show what the meter can read.
        if (clean.First > 0 && DaysIn(clean) < ShortHistoryDays)
            clean = CleanHistory.Whole(history);
        (lowest, highest) = Statistics.Extremes(clean.TrustedReadings);
        days = DaysIn(clean);
        roomShare = RoomShareOfExtreme + RoomShareIfErratic * Roughness(clean.Filled);
        lastWeek = [.. history.Inputs.Where(input => !input.IsHoliday).Select(LastWeekOf)];
    }

    /// <summary>
    /// The forecast, not far below the lowest reading unless an input gives a reason. Above it has no limit: loads grow.
    /// </summary>
    public double[] Limit(double[] forecast)
    {
        // A daily series has its lows only at weekends, so a new level may not have shown them yet.
        if (history.Grid.IsDaily)
            return forecast;
        double Least(int lead) =>
            IsLimited(lead) && HasUsualInputs(lead) ? lowest - Room(lowest, lead, score: 0) : double.NegativeInfinity;
        return [.. forecast.Select((value, lead) => value < lowest ? Math.Max(value, Least(lead)) : value)];
    }

    /// <summary>The bands, not far beyond the extreme readings, or beyond the forecast where that passes them.</summary>
    /// <param name="bands">Their median may lie a little off the forecast, which takes its place.</param>
    /// <param name="forecast">By lead.</param>
    public Bands Limit(Bands bands, double[] forecast)
    {
        double Offset(int lead, int knot)
        {
            int side = Math.Sign(knot - Bands.Median);
            double distance = Math.Max(0, side * (bands[lead][knot] - forecast[lead]));
            double extreme = side < 0 ? Math.Min(lowest, forecast[lead]) : Math.Max(highest, forecast[lead]);
            double most = Math.Abs(extreme - forecast[lead]) + Room(extreme, lead, Bands.NormalScores[knot]);
            return side * (distance > most && IsLimited(lead) ? most : distance);
        }

        return Bands.Around(forecast, Offset, bands.Paths);
    }

    private static double DaysIn(CleanHistory clean) =>
        (double)(clean.TrustedReadings.Length - clean.TrustedReadings.Count(double.NaN)) / clean.Grid.StepsPerDay;

    /// <summary>The mean step from one reading to the next, as a share of the mean load.</summary>
    private static double Roughness(ReadOnlySpan<double> loads)
    {
        double steps = 0;
        for (int index = 1; index < loads.Length; index++)
            steps += Math.Abs(loads[index] - loads[index - 1]);
        return steps > 0 ? steps / TensorPrimitives.SumOfMagnitudes(loads) : 0;
    }

    private bool IsLimited(int lead) =>
        days >= LeastDays && history.DayTypeAt(history.Count + lead) is DayType.Working or DayType.Weekend;

    /// <summary>It grows with a quantile's normal score, so that the tails keep their order and go on.</summary>
    private double Room(double extreme, int lead, double score)
    {
        double room = roomShare * Math.Abs(extreme) + RoomShareOfRange * (highest - lowest);
        double leadDays = (double)lead / history.Grid.StepsPerDay;
        return room * (1 + ShortHistoryDays / days + leadDays / FarLeadDays) * (1 + Math.Abs(score)) / 2;
    }

    private (KnownInput, double, double) LastWeekOf(KnownInput input)
    {
        int end = Math.Min(history.Count, input.Values.Length);
        int start = Math.Clamp(history.Count - LeastDays * history.Grid.StepsPerDay, 0, end);
        (double least, double most) = Statistics.Extremes(input.Values.AsSpan(start..end));
        return (input, least, most);
    }

    private bool HasUsualInputs(int lead) =>
        !Array.Exists(lastWeek, seen =>
            seen.Input[history.Count + lead] < seen.Lowest || seen.Input[history.Count + lead] > seen.Highest
        );
}
