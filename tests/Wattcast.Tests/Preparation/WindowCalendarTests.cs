using Wattcast.Preparation.Features;
using Wattcast.Preparation.Windows;
using Wattcast.Series;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Preparation;

public class WindowCalendarTests
{
    private static float[] Values(WindowCalendar calendar, string time)
    {
        History history = Generated.Series(2, end: time).Whole();
        var values = new float[100];
        var row = new RowWriter(values, 0, 1);
        calendar.Write(history.Grid.Clock(history.Count), history.Calendar, ref row);
        return values[..row.Count];
    }

    [Fact]
    public void Each_writes_as_many_values_as_it_declares() =>
        Assert.All(Enum.GetValues<WindowCalendar>(), calendar =>
            Assert.Equal(calendar.Width(), Values(calendar, "2025-06-06T09:00").Length)
        );

    [Theory]
    [InlineData("2025-01-04T03:00", 1, 1)]
    [InlineData("2025-07-02T03:00", 0, -1)]
    public void The_fine_one_gives_the_weekend_and_the_season_a_shape_of_their_own(string time, int weekend, int winter)
    {
        double[] shape =
        [
            .. Enumerable.Range(1, 4).SelectMany(k => new[] { Math.Sin(k * Math.PI / 4), Math.Cos(k * Math.PI / 4) }),
        ];
        double[] values = [.. Values(WindowCalendar.FineWeekAndYear, time).Select(value => (double)value)];

        static bool IsNear(double a, double b) => Math.Abs(a - b) < 0.01;
        Assert.Equal(shape.Select(value => weekend * value), values[19..27], IsNear);
        Assert.Equal(shape.Select(value => winter * value), values[29..], IsNear);
    }
}
