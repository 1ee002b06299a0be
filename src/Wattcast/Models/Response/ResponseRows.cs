using Wattcast.Preparation;
using Wattcast.Preparation.Features;
using Wattcast.Series;

namespace Wattcast.Models.Response;

/// <summary>
/// Builds the input from which a response model predicts one interval. Positions count from the first cleaned interval.
/// </summary>
internal sealed class ResponseRows
{
    public const int SequenceChannels = 7;
    private const int ClockWidth = 8;
    private const int CalendarWidth = 7;
    private const int WidthPerInput = 3;
    private const int SeasonalWidth = 8;

    private readonly ResponseShape shape;
    private readonly TimeGrid grid;
    private readonly int first;
    private readonly int knownWidth;
    private readonly float[] known; // [position, value]: the clock, then the calendar and the inputs

    /// <summary>Covers the cleaned history and <paramref name="steps"/> more.</summary>
    public ResponseRows(ResponseDesign design, CleanHistory clean, int steps)
    {
        shape = design.Shape;
        grid = clean.Grid;
        first = clean.First;
        knownWidth = KnownWidth(design);
        int count = clean.End + steps - first;
        Loads = Array.ConvertAll(clean.Filled.ToArray(), design.ScaleLoad);
        Prices = Array.ConvertAll(FilledPrices(clean, steps), design.ScalePrice);
        double[][] inputs = [.. design.Inputs.Select(input => input.Read(clean.History, first, first + count))];
        RunningSums[] sums = [.. inputs.Select(values => new RunningSums(values, 0))];
        DayCalendar calendar = clean.Calendar;
        known = new float[count * knownWidth];
        for (int position = 0; position < count; position++)
        {
            var row = new RowWriter(known.AsSpan(position * knownWidth, knownWidth), 0, 1);
            ClockTime clock = grid.Clock(first + position);
            row.AddHarmonics(clock.DayAngle, ClockWidth / 2);
            if (shape.Context == ResponseContext.None)
                continue;
            bool off = calendar.IsOff(clock.Day);
            for (int harmonic = 0; harmonic < 4; harmonic++)
                row.Add(off ? known[position * knownWidth + harmonic] : 0);
            row.Add(off);
            row.Add(calendar.IsOff(clock.Day - 1));
            row.Add(calendar.IsHolidayOrClosed(clock.Day));
            for (int input = 0; input < inputs.Length; input++)
            {
                double value = inputs[input][position];
                double dayMean = sums[input].Mean(position - grid.StepsPerDay, position + 1);
                // With no further steps these are training rows, each of which is an origin of its own.
                int index = first + position;
                if (steps == 0 && design.Inputs[input].IsRevised(clean.History, index))
                {
                    double[] day = design
                        .Inputs[input]
                        .ReadAsOf(clean.History, index, Math.Max(first, index - grid.StepsPerDay), index + 1);
                    value = day[^1];
                    dayMean = day.Average();
                }
                row.Add(value);
                row.Add(value * value);
                row.Add(dayMean);
            }
        }
    }

    /// <summary>Scaled, up to the end of the history.</summary>
    public float[] Loads { get; }

    /// <summary>Scaled, over the further steps too, with gaps filled.</summary>
    public float[] Prices { get; }

    public static int Width(ResponseDesign design) =>
        KnownWidth(design)
        + (design.Shape.Context == ResponseContext.Full ? SeasonalWidth : 0)
        + (design.Shape.IsRecurrent ? design.Shape.Order * SequenceChannels : 1 + 2 * design.Shape.Order);

    /// <summary>How many intervals back a row reads, at most.</summary>
    public static int LookBack(ResponseShape shape, TimeGrid grid) =>
        shape.Order + 2 + (shape.Context == ResponseContext.Full ? 7 * grid.StepsPerDay + grid.StepsIn(1) : 0);

    /// <summary>
    /// Prices in their own unit, from the first cleaned interval on. Where one is missing, the day before stands in.
    /// </summary>
    public static double[] FilledPrices(CleanHistory clean, int steps) =>
        new InputScale(KnownInput.Price, 0, 1).Read(clean.History, clean.First, clean.End + steps);

    /// <param name="position">The interval to predict.</param>
    /// <param name="loads">Scaled, for the positions from <paramref name="offset"/> on.</param>
    /// <param name="prices">The same, up to and including <paramref name="position"/>.</param>
    /// <param name="offset">The position of the first of each. It stands in for earlier ones.</param>
    /// <param name="input">Of <see cref="Width"/>.</param>
    public void Write(
        int position,
        ReadOnlySpan<float> loads,
        ReadOnlySpan<float> prices,
        int offset,
        Span<float> input
    )
    {
        int count = 0;
        int At(int other) => Math.Max(0, other - offset);
        if (shape.IsRecurrent)
        {
            for (int step = position - shape.Order + 1; step <= position; step++, count += SequenceChannels)
            {
                input[count] = prices[At(step)];
                input[count + 1] = prices[At(step - 1)];
                input[count + 2] = loads[At(step - 1)];
                known.AsSpan(Math.Max(0, step) * knownWidth, 4).CopyTo(input[(count + 3)..]);
            }
        }
        else
        {
            input[count++] = prices[At(position)];
            for (int back = 1; back <= shape.Order; back++)
            {
                input[count++] = prices[At(position - back)];
                input[count++] = loads[At(position - back)];
            }
        }
        known.AsSpan(position * knownWidth, knownWidth).CopyTo(input[count..]);
        count += knownWidth;
        for (int days = 1; days <= 7 && shape.Context == ResponseContext.Full; days += 6)
        {
            int like = Math.Min(position - 1, grid.AddDays(first + position, -days) - first);
            for (int back = 0; back < 2; back++)
            {
                input[count++] = prices[At(like - back)];
                input[count++] = loads[At(like - back)];
            }
        }
    }

    private static int KnownWidth(ResponseDesign design) =>
        ClockWidth
        + (design.Shape.Context == ResponseContext.None ? 0 : CalendarWidth + WidthPerInput * design.Inputs.Count);
}
