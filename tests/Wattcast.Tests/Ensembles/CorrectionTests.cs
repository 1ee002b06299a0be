using Wattcast.Ensembles;
using Wattcast.Models;
using Wattcast.Models.Baselines;
using Wattcast.Series;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Ensembles;

public class CorrectionTests
{
    private static double Roof(NodaTime.LocalDateTime time) =>
        Generated.Office(time) - 40 * Math.Exp(-Math.Pow((time.Hour - 12) / 3.0, 2));

    private static double OffAfterANewRoof(Model model)
    {
        LoadSeries load = Generated.Series(100, time =>
            time >= Generated.Local("2025-05-29T00:00") ? Roof(time) : Generated.Office(time)
        );
        return model
            .Fit(new History(load, 90 * 24), Horizon.Hours(24), new FitOptions(), TestContext.Current.CancellationToken)
            .Forecast(load)
            .PercentOff(Roof);
    }

    [Fact]
    public void Correction_follows_a_new_solar_roof_that_a_slow_model_misses()
    {
        Assert.InRange(OffAfterANewRoof(new Profile()), 12, 20);
        Assert.InRange(OffAfterANewRoof(new Blend([new(new Profile(), 1)])), 0, 5);
    }

    [Fact]
    public void Auto_has_followed_it_after_six_days() => Assert.InRange(OffAfterANewRoof(new Auto()), 0, 4);
}
