using Wattcast.Archives;
using Wattcast.Numerics;
using Wattcast.Series;

namespace Wattcast.Ensembles;

/// <summary>Faded means of a model's errors at each hour of the day, in the load's unit.</summary>
/// <param name="Means">[rate][hour], for each of the rates of fading; the slowest has weekends apart.</param>
/// <param name="Size">The faded mean size of an error.</param>
internal sealed record RecentErrors(double[][] Means, double Size)
{
    public const int Views = 5;
    private const int Slots = 48;
    private const double MostSizes = 20,
        DoubtDays = 1.5;
    private static readonly double[] HalfLifeDays = [1, 4, 12];

    public static RecentErrors None { get; } = new([.. HalfLifeDays.Select(_ => new double[Slots])], 0);

    public static RecentErrors Load(State state) =>
        new(state.Rows("means", HalfLifeDays.Length, Slots), state.Number("size"));

    /// <summary>How much of each view to add, pulled towards nothing by as much as some days of evidence.</summary>
    public static double[] Shares(NormalEquations lessons) => lessons.Solve(DoubtDays);

    public State Save() => new() { { "means", Means }, { "size", Size } };

    /// <summary>[view][lead]: the error at that hour at each rate, then over the whole day at the two faster rates.</summary>
    public double[][] Ahead(History history, int steps)
    {
        TimeGrid grid = history.Grid;
        ClockTime[] clocks = [.. Enumerable.Range(history.Count, steps).Select(grid.Clock)];
        double Overall(int rate) => grid.IsDaily ? 0 : Means[rate].Take(24).Average();
        double[] Fading(double error) =>
            [.. clocks.Select((_, lead) => error * Math.Pow(0.5, lead * grid.Step.TotalDays / 2))];
        return
        [
            .. Means.Select((means, rate) => Array.ConvertAll(clocks, clock => means[Slot(clock, rate)])),
            Fading(Overall(0)),
            Fading(Overall(1)),
        ];
    }

    public RecentErrors Learn(IReadOnlyList<Outcome> outcomes, TimeGrid grid)
    {
        double[][] means = [.. Means.Select(own => own.ToArray())];
        double size = Size,
            hoursPerStep = Math.Min(1, grid.Step.TotalHours);
        foreach (
            IGrouping<int, Outcome> interval in outcomes
                .GroupBy(outcome => outcome.Index)
                .OrderBy(interval => interval.Key)
        )
        {
            // The forecast of the day before speaks for an interval: shorter leads hide a drift, since they have seen it.
            double error = interval.MinBy(outcome => Math.Abs(outcome.Lead - 0.75 * grid.StepsPerDay)) is var chosen
                ? chosen.Actual - chosen[0]
                : 0;
            size =
                size == 0
                    ? Math.Abs(error)
                    : double.Lerp(Math.Abs(error), size, Math.Pow(0.5, grid.Step.TotalDays / 5));
            for (int rate = 0; rate < means.Length; rate++)
            {
                ref double mean = ref means[rate][Slot(grid.Clock(interval.Key), rate)];
                mean = double.Lerp(
                    Math.Clamp(error, -MostSizes * size, MostSizes * size),
                    mean,
                    Math.Pow(0.5, hoursPerStep / HalfLifeDays[rate])
                );
            }
        }
        return new(means, size);
    }

    private static int Slot(ClockTime clock, int rate) =>
        clock.Hour + (rate == HalfLifeDays.Length - 1 && clock.IsWeekend ? 24 : 0);
}
