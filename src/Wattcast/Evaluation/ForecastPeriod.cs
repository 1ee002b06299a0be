using NodaTime;
using Wattcast.Preparation;
using Wattcast.Series;
using Wattcast.Series.Peaks;

namespace Wattcast.Evaluation;

/// <summary>A day, week or month: its readings so far, if it is under way, joined with the forecast.</summary>
/// <param name="kind">Which of the three it is.</param>
/// <param name="days">Those that are forecast, in order; at least one.</param>
/// <param name="soFar">Null if none of it has been read.</param>
internal sealed class ForecastPeriod(CalendarPeriod kind, IReadOnlyList<ForecastDay> days, PeriodSoFar? soFar = null)
{
    public CalendarPeriod Kind => kind;

    /// <summary>Its first day.</summary>
    public LocalDate Date => kind.StartOf(days[0].Date);

    public IReadOnlyList<ForecastDay> Days => days;

    public PeriodSoFar? SoFar => soFar;

    public Forecast Forecast => days[^1].Forecast;

    /// <summary>Its first interval on the series' grid.</summary>
    public int First => Forecast.Grid.IndexFrom(Date.AtMidnight());

    public int End => Forecast.Grid.IndexFrom(kind.After(Date).AtMidnight());

    /// <summary>Whether it began before the series did.</summary>
    public bool StartsLate => First < 0;

    /// <summary>Whether the forecast ends before it does.</summary>
    public bool EndsEarly => Forecast.First + Forecast.Count < End;

    public bool IsWhole => !StartsLate && !EndsEarly;

    /// <summary>The expected total.</summary>
    public double Energy => (soFar?.Energy ?? 0) + days.Sum(day => day.Energy);

    /// <summary>The distribution of the total. It needs quantiles.</summary>
    public Distribution Total =>
        field ??= soFar is null ? Joint.Energy : Joint.Energy.Plus(soFar.Energy, Joint.Energy.Floor + soFar.Energy);

    /// <summary>Its highest reading, past or to come. It needs quantiles.</summary>
    public Distribution Highest =>
        soFar is null ? Joint.Peak : Joint.Peak with { Floor = Math.Max(Joint.Peak.Floor, soFar.Peak) };

    /// <summary>The median of its highest reading. Without quantiles, the highest reading or forecast.</summary>
    public double Peak => Forecast.HasQuantiles ? Highest.Median : Math.Max(PeakSoFar, days.Max(day => day.Peak));

    /// <summary>
    /// That of the peak so far if it is likely to stand, or else the likeliest time of the likeliest day.
    /// </summary>
    public OffsetDateTime PeakTime
    {
        get
        {
            if (soFar is not null && Peak <= soFar.Peak)
                return soFar.PeakTime;
            if (!Forecast.HasQuantiles)
                return days.MaxBy(day => day.Peak)!.PeakPoint.Time;
            return days[Array.IndexOf(Chances, Chances.Max())].PeakPoint.Time;
        }
    }

    /// <summary>The chance that its highest reading is still to come. It needs quantiles.</summary>
    public double ChanceToCome => soFar is null ? 1 : Joint.Peak.ChanceAbove(soFar.Peak);

    /// <summary>The same for each date that is forecast. These add up to <see cref="ChanceToCome"/>.</summary>
    public IEnumerable<(LocalDate Date, double Chance)> ChancesByDate =>
        days.Zip(Chances).GroupBy(day => day.First.Date, (date, parts) => (date, parts.Sum(part => part.Second)));

    private double PeakSoFar => soFar?.Peak ?? double.NegativeInfinity;

    private JointDays Joint => field ??= new([.. days.Select(day => day.Outlook)]);

    private double[] Chances => field ??= Joint.ChancesOfHighest(PeakSoFar);

    /// <summary>Each period that a forecast reaches.</summary>
    /// <param name="forecast">It follows the series, or an earlier part of it.</param>
    /// <param name="load">The series. Only what was known at the origin is read.</param>
    /// <param name="kind">The periods' length.</param>
    public static ForecastPeriod[] Split(Forecast forecast, LoadSeries load, CalendarPeriod kind)
    {
        int known = load.Grid.IndexFrom(forecast.KnownUntil);
        LocalDate firstDate = kind.StartOf(forecast[0].Time.Date);
        int first = load.Grid.IndexFrom(firstDate.AtMidnight());
        PeriodSoFar? soFar =
            first < known ? PeriodSoFar.Of(CleanHistory.Recent(new History(load, known)), first) : null;
        IEnumerable<ForecastDay> bridged = forecast.Bridge is null ? [] : ForecastDay.Split(forecast.Bridge);
        return
        [
            .. bridged
                .Where(day => day.Date >= firstDate)
                .Concat(ForecastDay.Split(forecast))
                .GroupBy(day => kind.StartOf(day.Date))
                .Select(period => new ForecastPeriod(kind, [.. period], period.Key == firstDate ? soFar : null)),
        ];
    }

    /// <summary>Some days of a forecast taken together, with no readings.</summary>
    public static ForecastPeriod Over(IEnumerable<ForecastDay> days) => new(CalendarPeriod.Day, [.. days]);
}
