using Wattcast.Models.Response;

namespace Wattcast.Tests.DemandResponse;

public class ElasticityTests
{
    [Theory]
    [InlineData(-0.25, 0.05, "-0.250 (-0.348 to -0.152)")]
    [InlineData(-0.0002, 0.05, "+0.000 (-0.098 to +0.098)")]
    public void Each_number_is_printed_with_one_sign(double value, double error, string text) =>
        Assert.Equal(text, new Elasticity(value, error).ToString());
}
