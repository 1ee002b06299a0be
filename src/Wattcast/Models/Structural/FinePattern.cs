using Wattcast.Preparation;
using Wattcast.Series;

namespace Wattcast.Models.Structural;

/// <summary>Brings hourly loads to a finer step, with the pattern that the last weeks had within each hour.</summary>
internal sealed class FinePattern
{
    private const int Days = 28;

    // A time of day is shrunk as if so many days had shown no pattern.
    private const double PriorDays = 3;

    private readonly HourGrid hours;
    private readonly DayCalendar calendar;
    private readonly double[] offsets; // [working or off, interval of the day]

    /// <param name="hours">They hold the last weeks.</param>
    /// <param name="loads">[bin].</param>
    /// <param name="clean">The readings behind those.</param>
    public FinePattern(HourGrid hours, double[] loads, CleanHistory clean)
    {
        this.hours = hours;
        calendar = clean.Calendar;
        int perDay = hours.Grid.StepsPerDay;
        offsets = new double[2 * perDay];
        if (perDay == hours.Slots)
            return;
        var counts = new double[offsets.Length];
        for (int index = Math.Max(hours.First, clean.End - Days * perDay); index < clean.End; index++)
        {
            double offset = clean.Trusted(index) - hours.Between(loads, index);
            if (double.IsNaN(offset))
                continue;
            offsets[Cell(index)] += offset;
            counts[Cell(index)]++;
        }
        for (int cell = 0; cell < offsets.Length; cell++)
            offsets[cell] /= counts[cell] + PriorDays;
    }

    /// <summary>An interval's load, given those of the bins.</summary>
    public double At(double[] loads, int index) => hours.Between(loads, index) + offsets[Cell(index)];

    private int Cell(int index)
    {
        ClockTime clock = hours.Grid.Clock(index);
        int perDay = offsets.Length / 2;
        return (calendar.IsOff(clock.Day) ? perDay : 0)
            + (int)((long)clock.SecondOfDay * perDay / TimeGrid.SecondsPerDay);
    }
}
