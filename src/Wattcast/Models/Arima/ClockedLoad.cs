using Wattcast.Preparation;
using Wattcast.Series;

namespace Wattcast.Models.Arima;

/// <summary>
/// Load laid out evenly on the local clock, so that a fixed lag means the same time of day across a clock change.
/// A skipped hour holds the value before it and is not trusted; a repeated one keeps its later readings.
/// </summary>
internal sealed class ClockedLoad
{
    private readonly TimeGrid grid;
    private readonly long startSeconds;

    public ClockedLoad(CleanHistory clean, int first)
    {
        grid = clean.Grid;
        startSeconds = Math.Min(grid.LocalSeconds(first), grid.LocalSeconds(clean.End - 1));
        int count = Place(clean.End - 1) + 1;
        Values = new double[count];
        Trusted = new bool[count];
        Values[0] = clean[first];
        for (int index = first, previous = 0; index < clean.End; index++)
        {
            int place = Math.Min(Place(index), count - 1);
            for (int skipped = previous + 1; skipped < place; skipped++)
                Values[skipped] = Values[previous];
            Values[place] = clean[index];
            // The line across a gap leads up to the reading that ends it, which would seem easy to predict.
            Trusted[place] = clean.IsTrusted(index) && !clean.LooksAhead(index - 1, index);
            previous = place;
        }
    }

    public double[] Values { get; }

    public bool[] Trusted { get; }

    /// <summary>Where an interval of the history, past or future, falls in <see cref="Values"/>.</summary>
    public int Place(int index) =>
        Math.Max(0, (int)Math.Round((double)(grid.LocalSeconds(index) - startSeconds) / grid.StepSeconds));
}
