using Wattcast.Catalogue;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Ensembles;

public class StackTests
{
    [Theory]
    [InlineData("linear")]
    [InlineData("mlp")]
    public void A_stack_leans_on_its_good_member(string join)
    {
        double Off(string spec) =>
            ModelCatalogue.Create(spec, quantiles: false).Forecast(Generated.Series(120)).PercentOff();
        Assert.InRange(Off("naive"), 20, 50);
        Assert.InRange(Off($"stack:members=naive+profile,profile.days=14,stack={join}"), 0, 2);
    }
}
