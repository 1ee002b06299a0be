using NodaTime;
using Wattcast.Series;

namespace Wattcast.Tests.Files;

public class InfiniteValueTests : FileTests
{
    [Theory]
    [InlineData("inf")]
    [InlineData("-inf")]
    [InlineData("Infinity")]
    public void An_infinite_cell_is_a_missing_reading(string cell) =>
        AssertMissing(
            Read($"time,load|2025-06-01T00:00Z,1.5|2025-06-01T01:00Z,{cell}|2025-06-01T02:00Z,2|2025-06-01T03:00Z,3")
        );

    [Fact]
    public void So_is_an_infinite_value_in_an_array()
    {
        double[] values = [1.5, double.NegativeInfinity, 2, 3];
        AssertMissing(new(NodaConstants.UnixEpoch, Duration.FromHours(1), DateTimeZone.Utc, values));
        Assert.Equal(double.NegativeInfinity, values[1]);
    }

    private static void AssertMissing(LoadSeries load)
    {
        Assert.Equal([1.5, double.NaN, 2, 3], load.Values.ToArray());
        Assert.False(Assert.Single(load.Notices, notice => notice.Code == "infinite_values").IsWarning);
    }
}
