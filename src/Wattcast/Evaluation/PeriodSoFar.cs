using NodaTime;
using Wattcast.Preparation;

namespace Wattcast.Evaluation;

/// <summary>The cleaned readings of a period that is under way.</summary>
/// <param name="Energy">With estimates for those that are missing or suspect.</param>
/// <param name="Peak">The highest.</param>
/// <param name="PeakTime">The start of its interval.</param>
/// <param name="Estimated">How many are estimates.</param>
internal sealed record PeriodSoFar(double Energy, double Peak, OffsetDateTime PeakTime, int Estimated)
{
    /// <summary>From an interval to the end of the history; null if that is none.</summary>
    public static PeriodSoFar? Of(CleanHistory clean, int first)
    {
        first = Math.Max(first, clean.First);
        if (first >= clean.End)
            return null;
        int[] indexes = [.. Enumerable.Range(first, clean.End - first)];
        bool IsRead(int index) => !double.IsNaN(clean.Believed(index));
        double Load(int index) => IsRead(index) ? clean.Believed(index) : clean[index];

        // An estimate is never billed, so it is the peak only if there is nothing else.
        int highest = indexes.MaxBy(index => (IsRead(index), Load(index)));
        return new(
            indexes.Sum(index => clean.History.Unit.Energy(Load(index), clean.Grid[index + 1] - clean.Grid[index])),
            Load(highest),
            clean.Grid.Zoned(highest).ToOffsetDateTime(),
            indexes.Count(index => !IsRead(index))
        );
    }
}
