using Wattcast.Preparation;
using Wattcast.Series;

namespace Wattcast.Evaluation;

/// <summary>What the readings say of the hours that one day of a forecast covers. Both figures are energy.</summary>
/// <param name="Energy">The mean over the last <see cref="Days"/> days, of every kind.</param>
/// <param name="WeekdayEffect">How far this day of the week usually lies above the mean of the week around it.</param>
internal sealed record TypicalDay(double Energy, double WeekdayEffect)
{
    public const int Days = 28;

    // Eleven weeks, which the recent history holds at any lead of a week.
    private const int WeekdayDays = 77;

    public static TypicalDay For(ForecastDay day, CleanHistory clean)
    {
        TimeGrid grid = clean.Grid;
        int first = day.Forecast.First + day.Start;
        int nearest = LikeDays.NearestKnown(grid, clean.End, first + day.Count - 1);
        double EnergyOn(int back) =>
            Enumerable
                .Range(first, day.Count)
                .Sum(index =>
                    day.Forecast.Unit.Energy(
                        clean[Math.Min(clean.End - 1, grid.AddDays(index, -back))],
                        grid[index + 1] - grid[index]
                    )
                );

        // Latest first.
        double[] past =
        [
            .. Enumerable
                .Range(nearest, WeekdayDays)
                .TakeWhile(back => back == nearest || grid.AddDays(first, -back) >= clean.First)
                .Select(EnergyOn),
        ];
        DayCalendar calendar = clean.Calendar;
        double[] effects =
            past.Length < 7
                ? []
                :
                [
                    .. Enumerable
                        .Range(0, past.Length)
                        .Where(age =>
                            (nearest + age) % 7 == 0
                            && !calendar.IsHolidayOrClosed(grid.Clock(first).Day - nearest - age)
                        )
                        .Select(age =>
                            past[age] - past.Skip(Math.Clamp(age - 3, 0, past.Length - 7)).Take(7).Average()
                        ),
                ];
        return new(past.Take(Days).Average(), effects.Length == 0 ? 0 : Statistics.Median(effects));
    }
}
