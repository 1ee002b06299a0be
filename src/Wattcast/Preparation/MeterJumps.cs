using Wattcast.Series;

namespace Wattcast.Preparation;

/// <summary>
/// Finds where a meter changed its unit, its multiplier or its sign. Such a change keeps the load's shape, so every
/// time of day is the same multiple of the week before. A shutdown, an empty home or a dead meter does not.
/// </summary>
internal sealed class MeterJumps
{
    // The least factor is just under that between kW and kWh in a quarter hour.
    private const double LeastFactor = 3.2;

    // A flat or erratic load has no shape to keep. It does not grow by this factor, but it can fall by any.
    private const double FactorWithoutShape = 30;

    // No site moves by this factor, so two blocks are evidence enough. A lesser one needs a day.
    private const double CertainFactor = 300;

    // A flipped sign leaves the size within this factor.
    private const double FlippedSizeFactor = 1.5;

    // The misfit may be this many times that of the weeks before, plus a little.
    private const double MisfitTimes = 2;
    private const double MisfitMargin = 0.05;

    // A shape is kept if the misfit, plus that margin, is under this share of a flat line's.
    private const double ShapeShare = 0.7;

    // After a jump of scale, a day lies this many times outside the sizes of the days before, but for the odd few.
    private const double OutsideFactor = 2;
    private const int EnvelopeDays = 84;
    private const int DaysPerOutlier = 28;

    // A factor this near a power of ten, as a share of its own logarithm, is taken to be one.
    private const double SnapShare = 0.06;
    private const double SnapShareIfCertain = 0.12;

    private readonly double[] readings;
    private readonly TimeGrid grid;
    private readonly int day;
    private readonly int length;
    private readonly int blocksPerDay;

    // [block]; the last ends with the readings. Sizes are means of absolute values.
    private readonly double[] means;
    private readonly double[] sizes;

    private MeterJumps(double[] readings, TimeGrid grid)
    {
        this.readings = readings;
        this.grid = grid;
        day = grid.StepsPerDay;
        length = Likeness.BlockLength(grid);
        blocksPerDay = Math.Max(1, day / length);
        means = new double[readings.Length / length];
        sizes = new double[means.Length];
        Average();
    }

    /// <summary>Brings the earlier readings, in place, to the scale and sign of the latest.</summary>
    public static List<MeterJump> Repair(double[] readings, TimeGrid grid)
    {
        var finder = new MeterJumps(readings, grid);
        List<MeterJump> jumps = [];
        for (int block = finder.blocksPerDay; block < finder.means.Length - 1; block++)
        {
            if (finder.JumpNear(block) is not { } jump)
                continue;
            jump.Rescale(readings);
            finder.Average();
            jumps.Add(jump);
            block += finder.blocksPerDay;
        }
        return jumps;
    }

    private static double Magnitude(double factor) => Math.Max(Math.Abs(factor), 1 / Math.Abs(factor));

    private static bool IsOdd(double factor) =>
        double.IsNormal(factor) && (factor < 0 || Magnitude(factor) > LeastFactor);

    /// <summary>The power of ten that a factor is near, if any.</summary>
    private static double? Round(double factor)
    {
        double exponent = Math.Log10(Math.Abs(factor));
        double whole = Math.Round(exponent);
        double share = Magnitude(factor) >= CertainFactor ? SnapShareIfCertain : SnapShare;
        bool isNear = whole == 0 || Math.Abs(exponent - whole) <= share * Math.Abs(whole);
        return isNear ? Math.CopySign(Math.Pow(10, whole), factor) : null;
    }

    private int StartOf(int block) => readings.Length - (means.Length - block) * length;

    private void Average()
    {
        for (int block = 0; block < means.Length; block++)
        {
            double sum = 0;
            double size = 0;
            int count = 0;
            foreach (double reading in readings.AsSpan(StartOf(block), length))
            {
                if (double.IsNaN(reading))
                    continue;
                sum += reading;
                size += Math.Abs(reading);
                count++;
            }
            means[block] = sum / count;
            sizes[block] = size / count;
        }
    }

    /// <summary>Days back to the latest week with a reading at this time, or one while there is no such week.</summary>
    private int LagAt(int block)
    {
        for (int days = 7; !double.IsNaN(sizes[block]) && days * blocksPerDay <= block; days += 7)
        {
            if (!double.IsNaN(sizes[block - days * blocksPerDay]))
                return days;
        }
        return 1;
    }

    /// <summary>Some blocks' size over that of so many days before. It is negative if their signs are opposed.</summary>
    private double Ratio(int first, int count, int lagDays)
    {
        double size = 0;
        double sizeBefore = 0;
        double agreement = 0;
        for (int block = first; block < Math.Min(means.Length, first + count); block++)
        {
            int before = block - lagDays * blocksPerDay;
            if (double.IsNaN(sizes[block] + sizes[before]))
                continue;
            size += sizes[block];
            sizeBefore += sizes[before];
            agreement += Math.Sign(means[block]) * means[before];
        }
        return Math.CopySign(size / sizeBefore, agreement);
    }

    private MeterJump? JumpNear(int block)
    {
        int lagDays = LagAt(block);
        if (!IsOdd(Ratio(block, 1, lagDays)))
            return null;
        double rough = Ratio(block, blocksPerDay, lagDays);
        if (!IsOdd(rough) || !(Magnitude(rough) < FlippedSizeFactor || LeavesEnvelope(block)))
            return null;

        // The evidence is the next week, or the days until the readings are back on the old scale.
        int most = Math.Min(means.Length, block + Math.Min(7, lagDays) * blocksPerDay);
        int end = block + blocksPerDay;
        while (end < most && !IsBack(Ratio(end, blocksPerDay, lagDays), rough))
            end += blocksPerDay;
        int lag = lagDays * day;
        int start = Locate(block, lag, rough);
        var stretch = new Stretch(start, Math.Min(start + lag, StartOf(Math.Min(end, most))));
        if (stretch.Length < 2 * length)
            return null;
        var likeness = new Likeness(readings, stretch, lag, grid);
        if (!IsOdd(likeness.Factor) || !IsJump(likeness, stretch, lasts: end >= most))
            return null;
        double factor = Round(likeness.Factor) ?? likeness.Factor;
        return new(Locate(block, lag, factor), factor);
    }

    private static bool IsBack(double ratio, double factor) =>
        double.IsNormal(ratio) && Misfit(ratio) < Misfit(ratio / factor);

    private bool IsJump(Likeness likeness, Stretch stretch, bool lasts)
    {
        double factor = likeness.Factor;
        double magnitude = Magnitude(factor);
        bool isRound = Round(factor) is not null;
        if ((stretch.Length < day - length && magnitude < CertainFactor) || !likeness.HasSameTexture)
            return false;
        // A site comes back from a holiday. A meter that comes back was in another unit, or wired the wrong way.
        if (!lasts && !(isRound && magnitude is < FlippedSizeFactor or > FactorWithoutShape))
            return false;

        var before = new Stretch(Math.Max(0, stretch.Start - 14 * day), stretch.Start);
        bool hasWeeks = stretch.Start > 8 * day;
        double usual = new Likeness(readings, before, hasWeeks ? 7 * day : day, grid).Misfit;
        if (likeness.Misfit > MisfitTimes * usual + MisfitMargin)
            return false;
        bool keepsShape = likeness.Misfit + MisfitMargin < ShapeShare * likeness.Swing;
        if (magnitude < LeastFactor)
            return magnitude < FlippedSizeFactor && (keepsShape || HaveOppositeSigns(before, stretch));
        if (magnitude < FactorWithoutShape)
            return keepsShape && hasWeeks;
        return keepsShape || Math.Abs(factor) > 1 || (isRound && !likeness.IsIntermittent);
    }

    private bool HaveOppositeSigns(Stretch one, Stretch other)
    {
        bool Has(Stretch stretch, int sign) => stretch.Indexes.Any(index => sign * readings[index] > 0);
        return Has(one, 1) != Has(other, 1) && Has(one, -1) != Has(other, -1);
    }

    /// <summary>Whether the day from a block is unlike the days before it in size.</summary>
    private bool LeavesEnvelope(int first)
    {
        double SizeFrom(int block)
        {
            double sum = 0;
            int count = 0;
            foreach (double size in sizes.AsSpan(block, Math.Min(blocksPerDay, sizes.Length - block)))
            {
                sum += double.IsNaN(size) ? 0 : size;
                count += double.IsNaN(size) ? 0 : 1;
            }
            return sum / count;
        }

        double own = SizeFrom(first);
        int days = 0;
        int notBelow = 0;
        int notAbove = 0;
        for (int block = first - blocksPerDay; block >= 0 && days < EnvelopeDays; block -= blocksPerDay)
        {
            double other = SizeFrom(block);
            days += other > 0 ? 1 : 0;
            notBelow += OutsideFactor * other >= own ? 1 : 0;
            notAbove += other > 0 && other <= OutsideFactor * own ? 1 : 0;
        }
        return days > 0 && Math.Min(notBelow, notAbove) <= days / DaysPerOutlier;
    }

    /// <summary>
    /// The reading near a block that best parts those like the week before from those like its multiple.
    /// </summary>
    private int Locate(int block, int lag, double factor)
    {
        int from = Math.Max(lag, StartOf(block - blocksPerDay));
        int until = Math.Min(readings.Length, StartOf(block + blocksPerDay));
        // A load that was idle then is compared with the size that it has when it is not.
        double busy = Enumerable
            .Range(from - lag, Math.Max(0, until - from))
            .Select(index => readings[index])
            .Where(double.IsNormal)
            .DefaultIfEmpty(double.NaN)
            .Average();
        int best = from;
        double gain = 0;
        double bestGain = 0;
        for (int index = from; index < until; index++)
        {
            double ratio = readings[index] / (double.IsNormal(readings[index - lag]) ? readings[index - lag] : busy);
            if (double.IsNormal(ratio))
                gain += Misfit(ratio / factor) - Misfit(ratio);
            if (gain >= bestGain)
            {
                bestGain = gain;
                best = index + 1;
            }
        }
        return best;
    }

    private static double Misfit(double ratio) => Math.Abs(Math.Log(Math.Abs(ratio))) + (ratio < 0 ? 1 : 0);
}
