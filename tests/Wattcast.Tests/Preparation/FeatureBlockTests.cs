using Wattcast.Archives;
using Wattcast.Preparation.Features;
using Wattcast.Series;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Preparation;

public class FeatureBlockTests
{
    private static readonly History Year = Generated.Series(360).WithPrices().Whole();

    [Theory]
    [InlineData("load", 44)]
    [InlineData("calendar", 27)]
    [InlineData("season", 13)]
    [InlineData("inputs", 5)]
    [InlineData("age", 1)]
    public void A_released_block_keeps_its_columns(string name, int columns)
    {
        FeatureBlock block = FeatureBlock.Known.Single(known => known.Name == name && known.Version == 1);
        Assert.Equal(columns, (FeatureSet.For(Year, 24) with { Blocks = [block] }).Ahead(Year).Width);
    }

    [Fact]
    public void With_seasons_temperature_keeps_its_curves_and_lags()
    {
        History heated = Year.WithInputs([Year.Inputs[0] with { Name = KnownInput.Temperature }]);
        Assert.Equal(44 + 27 + 13 + 40, FeatureSet.For(heated, 24).Ahead(heated).Width);
    }

    [Fact]
    public void A_saved_model_keeps_its_columns_when_new_models_get_more()
    {
        FeatureSet older = FeatureSet.For(Year, 24) with { Blocks = [FeatureBlock.Calendar1, FeatureBlock.Load1] };
        FeatureSet loaded = FeatureSet.Load(StateCodec.Decode(StateCodec.Encode(older.Save())));
        Assert.True(FeatureSet.For(Year, 24).Ahead(Year).Width > older.Ahead(Year).Width);
        Assert.Equal(older.Ahead(Year).Values, loaded.Ahead(Year.WithReadings(index => Year.Readings[index])).Values);
    }

    [Fact]
    public void A_new_block_leaves_the_other_columns_as_they_were()
    {
        static void WriteHoursAhead(OriginFeatures origin, in TargetTime target, ref RowWriter row) =>
            row.Add(target.HoursAhead);

        var today = FeatureSet.For(Year, 24);
        FeatureSet later = today with { Blocks = [.. today.Blocks, new("lead", 1, WriteHoursAhead)] };
        Assert.Equal([.. today.Ahead(Year)[5], 5.5f], later.Ahead(Year)[5].ToArray());
    }

    [Fact]
    public void A_version_that_is_not_known_is_refused_by_name()
    {
        FeatureSet newer = FeatureSet.For(Year, 24) with { Blocks = [FeatureBlock.Load1 with { Version = 99 }] };
        Assert.Contains(
            "\"load\" 99",
            Assert.Throws<InvalidDataException>(() => FeatureSet.Load(newer.Save())).Message
        );
    }
}
