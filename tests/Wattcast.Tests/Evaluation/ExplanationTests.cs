using NodaTime;
using Wattcast.Catalogue;
using Wattcast.Evaluation;
using Wattcast.Models;
using Wattcast.Series;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Evaluation;

public class ExplanationTests
{
    private const int Days = 120,
        Hours = 24 * Days;

    // Weekends and every eleventh day are off, and a typical day has its share of both.
    private const double Working = 30 * (2.0 / 7 + 5.0 / 7 / 11),
        Off = Working - 30;

    // The load is 100, less 30 on a day off, plus 2 for each degree under 10. The forecast starts on a Friday.
    private static Explanation Explain(
        double degrees = 10,
        bool holiday = false,
        double newLevel = 0,
        string model = "ridge"
    )
    {
        var random = new Random(3);
        LoadSeries flat = Generated.Series(Days, _ => 100, end: "2025-06-06T00:00", noise: 0.01);
        double[] daily = [.. Enumerable.Range(0, Days).Select(_ => 5 + 10 * random.NextDouble()), degrees, 10];
        double[] temperature = [.. Enumerable.Range(0, Hours + 48).Select(hour => daily[hour / 24])];
        double[] holidays =
        [
            .. Enumerable
                .Range(0, Hours + 48)
                .Select(hour => (hour / 24 == Days ? holiday : hour / 24 % 11 == 5) ? 1.0 : 0),
        ];
        LoadSeries load = flat.Changed(
            (hour, value) =>
                value
                + 2 * (10 - temperature[hour])
                + (hour >= Hours - 7 * 24 ? newLevel : 0)
                - (holidays[hour] > 0 || flat.Grid.Clock(hour).Weekday >= 5 ? 30 : 0)
        );
        load = load with { Inputs = [new(KnownInput.Temperature, temperature), new(KnownInput.Holiday, holidays)] };
        FittedModel fitted = ModelCatalogue
            .Create(model, quantiles: false)
            .Fit(load, Horizon.Hours(48), new FitOptions { ForThisSeriesOnly = true });
        return Explanation.Of(fitted, load, fitted.Forecast(load));
    }

    private static void Near(double weather, double calendar, double level, ExplainedDay day, double within = 4)
    {
        Assert.Equal(weather, day.Weather / 24, within);
        Assert.Equal(calendar, day.Calendar / 24, within);
        Assert.Equal(level, day.Level / 24, within);
    }

    [Fact]
    public void AColdDayIsWeatherAndAWeekendIsCalendar()
    {
        Explanation why = Explain(degrees: 3);
        Near(14, Working, 0, why.Days[0]);
        Near(0, Off, 0, why.Days[1]);
        Assert.Empty(why.Members);
    }

    [Fact]
    public void AHolidayIsCalendar() => Near(0, Off, 0, Explain(holiday: true).Days[0]);

    // A week of the four in the typical day has the new level already.
    [Fact]
    public void ANewLevelIsLevel() => Near(0, Working, 15, Explain(newLevel: 20).Days[0], within: 5);

    [Fact]
    public void AutoNamesItsMembers()
    {
        Explanation why = Explain(model: "auto:effort=fast");
        Assert.Contains(why.Members, member => member.Name == "pretrained");
        Assert.Equal(1, why.Members.Sum(member => member.Weight), 9);
    }

    [Fact]
    public void ATypicalDayCoversTheSameHours()
    {
        LoadSeries load = Generated.Series(1, time => 100 + time.Hour, end: "2025-06-04T21:00", noise: 0);
        FittedModel fitted = ModelCatalogue
            .Create("yesterday", quantiles: false)
            .Fit(load, Horizon.Hours(6), cancellationToken: TestContext.Current.CancellationToken);
        Explanation why = Explanation.Of(fitted, load, fitted.Forecast(load));
        Assert.Equal(
            [(new LocalDate(2025, 6, 4), 121 + 122 + 123.0), (new LocalDate(2025, 6, 5), 100 + 101 + 102.0)],
            why.Days.Select(day => (day.Day.Date, day.Typical))
        );
    }
}
