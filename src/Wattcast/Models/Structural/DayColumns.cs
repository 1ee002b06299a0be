using Wattcast.Preparation;
using Wattcast.Series;

namespace Wattcast.Models.Structural;

/// <summary>What a <see cref="LoadResponse"/> is told of each day's calendar. Saved weights depend on the order.</summary>
internal sealed class DayColumns
{
    private const int WeekColumns = 13;
    private const int SeasonColumns = 5;

    // Every column has one penalty, so its size sets how freely its weight moves.
    private const float Constant = 10;
    private const double HarmonicGain = 0.5;

    private readonly float[] columns; // [day, column]
    private readonly int width;

    /// <param name="hours">The days.</param>
    /// <param name="calendar">Their types.</param>
    /// <param name="harmonics">Of the year; none if the history has not seen every season.</param>
    public DayColumns(HourGrid hours, DayCalendar calendar, int harmonics)
    {
        width = Width(harmonics);
        columns = new float[hours.Days * width];
        IsOff = new bool[hours.Days];
        Seasons = new (float, float)[hours.Days];
        for (int day = 0; day < hours.Days; day++)
        {
            int date = hours.FirstDay + day;
            IsOff[day] = calendar.IsOff(date);
            Span<float> row = columns.AsSpan(day * width, width);
            WriteWeek(calendar, date, row);
            if (harmonics == 0)
                continue;
            (double sin, double cos) = Math.SinCos(ClockTime.OfDay(date).YearAngle);
            Seasons[day] = ((float)sin, (float)cos);
            int noon = Math.Min(hours.End - 1, hours.First + (int)((day + 0.5) * hours.Grid.StepsPerDay));
            bool isSummerTime = hours.Grid.Zone.GetZoneInterval(hours.Grid[noon]).Savings.Seconds != 0;
            WriteSeason(date, day, isSummerTime, row[WeekColumns..]);
        }
    }

    /// <summary>[day].</summary>
    public bool[] IsOff { get; }

    /// <summary>[day]: the time of year, or zeros if seasons are not known.</summary>
    public (float Sin, float Cos)[] Seasons { get; }

    public ReadOnlySpan<float> this[int day] => columns.AsSpan(day * width, width);

    public static int Width(int harmonics) => WeekColumns + (harmonics > 0 ? SeasonColumns + 2 * harmonics : 0);

    private static float Flag(bool isSet) => isSet ? 1 : 0;

    private static void WriteWeek(DayCalendar calendar, int date, Span<float> row)
    {
        bool isWorking = !calendar.IsOff(date);
        bool isLost = calendar.IsLostWorkday(date);
        row[ClockTime.OfDay(date).Weekday] = Flag(!isLost);
        row[7] = Constant;
        row[8] = Flag(!isWorking);
        row[9] = Flag(isLost);
        row[10] = Flag(calendar[date] == DayType.Closed);
        row[11] = Flag(isWorking && calendar.IsLostWorkday(date - 1));
        row[12] = Flag(isWorking && calendar.IsLostWorkday(date + 1));
    }

    private void WriteSeason(int date, int day, bool isSummerTime, Span<float> row)
    {
        row[0] = Flag(DayCalendar.IsYearEnd(date));
        row[1] = Flag(DayCalendar.IsYearEnd(date) && !IsOff[day]);
        row[2] = Flag(isSummerTime);
        row[3] = Flag(IsOff[day]) * Seasons[day].Sin;
        row[4] = Flag(IsOff[day]) * Seasons[day].Cos;
        for (int harmonic = 1; SeasonColumns + 2 * harmonic <= row.Length; harmonic++)
        {
            (double sin, double cos) = Math.SinCos(harmonic * ClockTime.OfDay(date).YearAngle);
            double gain = HarmonicGain / Math.Sqrt(harmonic);
            row[SeasonColumns + 2 * harmonic - 2] = (float)(gain * sin);
            row[SeasonColumns + 2 * harmonic - 1] = (float)(gain * cos);
        }
    }
}
