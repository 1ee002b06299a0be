using Wattcast.Series;

namespace Wattcast.Preparation;

/// <summary>
/// Finds where a meter changed its unit, its multiplier or its sign. Such a change keeps the load's shape, so every
/// time of day is the same multiple of the week before. A shutdown or a dead meter does not.
/// </summary>
internal sealed class MeterJumps
{
    // Means over a few hours are steady enough to compare, even at a home.
    private const double BlockHours = 3;

    // The least factor is just under that between kW and kWh in a quarter hour.
    private const double LeastFactor = 3.2;

    // A flat load can really move by less than this factor, so there the shape must show that it has not.
    private const double FactorWithoutShape = 30;

    // No site moves by this factor, so two blocks are evidence enough. A lesser one needs a day.
    private const double CertainFactor = 300;

    // A flipped sign leaves the size within this factor.
    private const double FlippedSizeFactor = 1.5;

    // The ratios may scatter this many times as widely as they did before, plus a little, in logarithms.
    private const double ScatterTimes = 2;
    private const double ScatterMargin = 0.15;

    // After a jump of scale, a day lies this many times outside the sizes of the days before.
    private const double OutsideFactor = 2;
    private const int EnvelopeDays = 28;

    // A factor this near a power of ten, as a share of its own logarithm, is taken to be one.
    private const double SnapShare = 0.06;

    private readonly double[] readings;
    private readonly int length;
    private readonly int blocksPerDay;
    private readonly double[] means; // [block]; the last ends with the readings

    private MeterJumps(double[] readings, TimeGrid grid)
    {
        this.readings = readings;
        length = grid.StepsIn(BlockHours);
        blocksPerDay = Math.Max(1, grid.StepsPerDay / length);
        means = new double[readings.Length / length];
        Average();
    }

    /// <summary>Brings the earlier readings, in place, to the scale and sign of the latest.</summary>
    public static List<MeterJump> Repair(double[] readings, TimeGrid grid)
    {
        var finder = new MeterJumps(readings, grid);
        List<MeterJump> jumps = [];
        for (int block = finder.blocksPerDay; block < finder.means.Length; block++)
        {
            if (!IsOdd(finder.Ratio(block, finder.LagAt(block))) || finder.FactorFrom(block) is not { } factor)
                continue;
            var jump = new MeterJump(finder.Locate(block, factor), factor);
            jump.Rescale(readings);
            finder.Average();
            jumps.Add(jump);
        }
        return jumps;
    }

    private static bool IsOdd(double ratio) => ratio < 1 / LeastFactor || ratio > LeastFactor;

    /// <summary>The distance from the 10% to the 90% quantile of the values' log sizes.</summary>
    private static double Scatter(IEnumerable<double> values)
    {
        double[] logs = [.. values.Where(double.IsNormal).Select(value => Math.Log(Math.Abs(value))).Order()];
        return Statistics.QuantileOfSorted(logs, 0.9) - Statistics.QuantileOfSorted(logs, 0.1);
    }

    private static double Snapped(double factor)
    {
        double exponent = Math.Log10(Math.Abs(factor));
        double whole = Math.Round(exponent);
        bool isNear = whole == 0 || Math.Abs(exponent - whole) <= SnapShare * Math.Abs(whole);
        return isNear ? Math.CopySign(Math.Pow(10, whole), factor) : factor;
    }

    private int StartOf(int block) => readings.Length - (means.Length - block) * length;

    private void Average()
    {
        for (int block = 0; block < means.Length; block++)
        {
            double sum = 0;
            foreach (double reading in readings.AsSpan(StartOf(block), length))
                sum += reading;
            means[block] = sum / length;
        }
    }

    /// <summary>A week, or a day while there is no week to look back on.</summary>
    private int LagAt(int block) => block >= 7 * blocksPerDay ? 7 * blocksPerDay : blocksPerDay;

    /// <summary>NaN where either side is missing or zero, which says nothing of the scale.</summary>
    private double Ratio(int block, int lag)
    {
        double ratio = block >= lag ? means[block] / means[block - lag] : double.NaN;
        return double.IsNormal(ratio) ? ratio : double.NaN;
    }

    /// <summary>Null unless the meter jumped at this block.</summary>
    private double? FactorFrom(int first)
    {
        int lag = LagAt(first);
        int end = first;
        int odd = 0;
        int silenced = 0;
        for (; end < Math.Min(means.Length, first + lag); end++)
        {
            double ratio = Ratio(end, lag);
            if (!double.IsNaN(ratio) && !IsOdd(ratio))
                break;
            odd += double.IsNaN(ratio) ? 0 : 1;
            silenced += means[end] == 0 && double.IsNormal(means[end - lag]) ? 1 : 0;
        }
        bool lastsADay = end - first >= blocksPerDay && 3 * odd >= blocksPerDay;
        // A meter that has stopped, but for a few blips, has not changed its scale.
        if (odd < 2 || silenced > odd || !(lastsADay || end == means.Length))
            return null;

        int[] blocks = [.. Enumerable.Range(first, end - first).Where(block => !double.IsNaN(Ratio(block, lag)))];
        double[] ratios = Array.ConvertAll(blocks, block => Ratio(block, lag));
        double factor = Statistics.Median(ratios);
        double size = Math.Max(Math.Abs(factor), 1 / Math.Abs(factor));
        if (Array.Exists(ratios, ratio => ratio * factor <= 0) || (!lastsADay && size < CertainFactor))
            return null;

        int since = Math.Max(0, first - EnvelopeDays * blocksPerDay);
        IEnumerable<int> before = Enumerable.Range(since, first - since);
        double scatter = Scatter(ratios);
        double usualScatter = Scatter(before.Select(block => Ratio(block, LagAt(block))));
        if (scatter > ScatterTimes * usualScatter + ScatterMargin)
            return null;
        bool showsShape = 2 * scatter + ScatterMargin < Scatter(blocks.Select(block => means[block - lag]));
        bool isJump =
            size < LeastFactor
                ? size < FlippedSizeFactor && (showsShape || !before.Any(block => means[block] * means[first] > 0))
                : (showsShape || size >= FactorWithoutShape) && LeavesEnvelope(since, first, end);
        return isJump ? Snapped(factor) : null;
    }

    /// <summary>Whether the blocks from the first are unlike every day before them in size.</summary>
    private bool LeavesEnvelope(int since, int first, int end)
    {
        double Size(int from, int to) =>
            means[from..to].Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty(double.NaN).Average();

        double size = Size(first, end);
        double[] days =
        [
            .. Enumerable
                .Sequence(first, since + blocksPerDay, -blocksPerDay)
                .Select(to => Size(to - blocksPerDay, to))
                .Where(day => day > 0),
        ];
        return days.Length > 0 && (size > OutsideFactor * days.Max() || size < days.Min() / OutsideFactor);
    }

    /// <summary>
    /// The reading near a block that best parts those like the week before from those like its multiple.
    /// </summary>
    private int Locate(int block, double factor)
    {
        int lag = LagAt(block) * length;
        int from = Math.Max(lag, StartOf(block - 1));
        int best = from;
        double gain = 0;
        double bestGain = 0;
        for (int index = from; index < Math.Min(readings.Length, StartOf(block + blocksPerDay)); index++)
        {
            double ratio = readings[index] / readings[index - lag];
            if (double.IsNormal(ratio))
                gain += Misfit(ratio / factor) - Misfit(ratio);
            if (gain > bestGain)
            {
                bestGain = gain;
                best = index + 1;
            }
        }
        return best;

        static double Misfit(double ratio) => Math.Abs(Math.Log(Math.Abs(ratio))) + (ratio < 0 ? 1 : 0);
    }
}
