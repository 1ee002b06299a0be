using CsCheck;
using Wattcast.Series;
using Wattcast.Service.Sql;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Service;

public class PackedForecastTests
{
    [Fact]
    public void Any_numbers_come_back_bit_for_bit() =>
        Gen.Int[1, 30]
            .SelectMany(count => Gen.Select(Gen.Float.Array[count], Gen.Float.Array[count * Bands.Levels.Length]))
            .ForAll(
                (values, knots) =>
                {
                    var content = new ForecastContent(7, values, knots, [new(0, "Süd", true)], [], [], 1.5);
                    ForecastContent back = PackedForecast.Of(content).Unpack();
                    Assert.Equal(
                        values.Concat(knots).Select(BitConverter.SingleToInt32Bits),
                        back.Values.Concat(back.Knots).Select(BitConverter.SingleToInt32Bits)
                    );
                    Assert.Equal((7, content.Notices[0], 1.5), (back.Start, back.Notices[0], back.ExpectedWape));
                }
            );
}
