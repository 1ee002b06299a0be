using Wattcast.Catalogue;
using Wattcast.Series;

namespace Wattcast.Tests.Catalogue;

public class CatalogueTests
{
    [Theory]
    [InlineData("prophet", "There is no model \"prophet\"")]
    [InlineData("lstm:windw=3", "no option \"windw\"")]
    [InlineData("lstm:window=0", "window=0")]
    [InlineData("lstm:window", "not an option")]
    [InlineData("lstm:window=2,window=3", "twice")]
    [InlineData("ridge:penalty=nan", "penalty=nan")]
    [InlineData("naive:x=1", "takes none")]
    public void A_wrong_spec_is_explained(string spec, string message) =>
        Assert.Contains(message, Assert.Throws<OptionException>(() => ModelCatalogue.Create(spec)).Message);

    [Fact]
    public void Every_default_that_help_shows_can_be_typed_back()
    {
        foreach (CatalogueEntry entry in ModelCatalogue.Entries)
        {
            foreach (ModelOption option in entry.Options)
                Assert.Equal(
                    $"{entry.Name}:{option.Name}={option.Default}",
                    ModelCatalogue.Create($"{entry.Name}:{option.Name}={option.Default}").Name,
                    ignoreCase: true
                );
        }
    }
}
