using System.Numerics;
using System.Runtime.CompilerServices;
using Wattcast.Neural.Analogs;

namespace Wattcast.Models.Pretrained.Inputs;

/// <summary>
/// Writes a target's analogs. An analog is the same forecast moved back by whole days: its outcome is the load at the
/// target's time on that day, and its covariates are what was known at its own origin, less what is known now.
/// Trained weights depend on each row and its place, so a change needs a new <see cref="PretrainedNetwork.Version"/>.
/// </summary>
internal ref struct AnalogWriter
{
    public const int Keys = LoadKeys + InputKeys;
    public const int MostAnalogs = AnalogDays.MostBlocks * SlotTable.BlockDays;

    private const int LoadKeys = 23;
    private const int InputKeys = 4;
    private const int LoadCovariates = 6;
    private const int TemperatureCovariates = 6;

    private const double EarlierHours = 1;

    // Brings the square of a temperature difference to the size of the other covariates.
    private const float SquareShare = 0.15f;

    private readonly Target target;
    private readonly AnalogSet set;
    private readonly ReadOnlySpan<int> ages;
    private readonly Span<float> isOff;
    private readonly Span<float> scratch;
    private int keys;
    private int covariates;

    private AnalogWriter(in Target target, AnalogSet set, ReadOnlySpan<int> ages, Span<float> room)
    {
        this.target = target;
        this.set = set;
        this.ages = ages;
        isOff = room[..set.Count];
        scratch = room.Slice(set.Count, set.Count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public static void Write(in Target target, AnalogSet set)
    {
        Span<int> ages = stackalloc int[AnalogDays.MostBlocks];
        int blocks = AnalogDays.Choose(target, ages);
        bool hasInputs = (target.Temperature ?? target.Irradiance ?? target.Other) is not null;
        set.Open(
            blocks * SlotTable.BlockDays,
            hasInputs ? Keys : LoadKeys,
            hasInputs ? AnalogSet.MostCovariates : LoadCovariates
        );

        var writer = new AnalogWriter(target, set, ages[..blocks], stackalloc float[2 * MostAnalogs]);
        writer.WriteOutcomes();
        writer.WriteAges();
        writer.WriteCalendar();
        writer.WriteLoads();
        if (hasInputs)
        {
            writer.WriteTemperature();
            // Where an input is absent, its place holds one more temperature: at the origin, or a while before the
            // target.
            Track? air = target.Site.Temperature;
            int earlier = Math.Max(0, target.Position - target.Site.Series.SlotsIn(EarlierHours));
            writer.WriteInput(
                target.Irradiance,
                target.Site.Irradiance,
                air?.NearAnomalies,
                target.Origin.Position - 1
            );
            writer.WriteInput(target.Other, target.Site.Other, air?.NearAnomalies, earlier);
        }
        set.Seal();
    }

    private Span<float> NextKey() => set.Key(keys++);

    private Span<float> NextCovariate() => set.Covariate(covariates++);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteOutcomes()
    {
        target.Site.Load.Profile.Values.Gather(target.Position, ages, set.Outcomes);
        Span<Vector<float>> outcomes = Lanes.Of(set.Outcomes);
        Span<Vector<float>> mask = Lanes.Of(set.Mask);
        for (int at = 0; at < mask.Length; at++)
            mask[at] = Vector.IsNaN(outcomes[at]) & new Vector<float>(AnalogSet.Hidden);
        Lanes.Measure(set.Outcomes, target.Base, target.Origin.PerScale, FeatureWriter.Limit);

        Span<float> sizes = NextKey();
        Lanes.Distances(set.Outcomes, sizes);
        Span<Vector<float>> size = Lanes.Of(sizes);
        Span<Vector<float>> signed = Lanes.Of(NextKey());
        for (int at = 0; at < signed.Length; at++)
            signed[at] = Vector.CopySign(size[at], outcomes[at]);

        // How odd the analog's own day was.
        Span<float> oddness = NextKey();
        target.Site.Load.DayAnomalies.Gather(target.Position, ages, oddness);
        Lanes.Measure(oddness, 0, target.Origin.PerScale, FeatureWriter.Limit);
        Lanes.Distances(oddness, oddness);
    }

    /// <summary>Recency at four rates, the distance in season, and whether it is the target's date.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteAges()
    {
        target.Site.DayNumbers.Gather(target.Day, ages, scratch);
        Lanes.Measure(scratch, target.Day - target.LagDays, -1, float.MaxValue);
        Span<Vector<float>> daysOlder = Lanes.Of(scratch);
        Vector<float> one = Vector<float>.One;
        foreach (float halfDays in (ReadOnlySpan<float>)[1, 6, 30, 300])
        {
            Span<Vector<float>> recency = Lanes.Of(NextKey());
            for (int at = 0; at < recency.Length; at++)
                recency[at] = new Vector<float>(3) / (one + daysOlder[at] * (1 / halfDays));
        }
        Span<Vector<float>> season = Lanes.Of(NextKey());
        Span<Vector<float>> sameDate = Lanes.Of(NextKey());
        for (int at = 0; at < season.Length; at++)
        {
            Vector<float> years = (daysOlder[at] + new Vector<float>(target.LagDays)) * (1 / AnalogDays.DaysPerYear);
            Vector<float> nearest = Vector.Round(years);
            Vector<float> apart = Vector.Abs(years - nearest);
            Vector<float> daysApart = apart * AnalogDays.DaysPerYear;
            season[at] = apart * 8;
            sameDate[at] = Vector.MinNative(nearest, one) * 3 / (one + daysApart * daysApart);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteCalendar()
    {
        SiteContext site = target.Site;
        int day = target.Day;
        site.IsOff.Gather(day, ages, isOff);
        Differences(site.IsOff, day, 2, NextCovariate());
        Mismatches(site.IsOff, day);
        Mismatches(site.IsOff, day - 1);
        Mismatches(site.IsOff, day + 1);
        Mismatches(site.Weekdays, day);
        Mismatches(site.IsHoliday, day);
        Mismatches(site.IsClosed, day);
        Mismatches(site.IsYearEnd, day);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteLoads()
    {
        SiteContext site = target.Site;
        float perScale = target.Origin.PerScale;
        int last = target.Origin.Position - 1;
        int weekBefore = target.Position - 7 * ((target.LagDays + 6) / 7) * site.Series.Slots;

        Span<float> profile = NextCovariate();
        GatherProfile(site.Load.Profile, profile);
        Lanes.Measure(profile, target.Profile, perScale, FeatureWriter.Limit);
        Differences(site.Load.NearAnomalies, target.Around(target.Lag), perScale, NextCovariate());
        Differences(site.Load.NearAnomalies, target.Around(weekBefore), perScale, NextCovariate());
        Differences(site.LoadAnomalies, last, perScale, NextCovariate());
        Differences(site.Load.DayAnomalies, last, perScale, NextCovariate());
        for (int covariate = 1; covariate < LoadCovariates; covariate++)
            Lanes.Distances(set.Covariate(covariate), NextKey());
        Distances(site.FilledLoad, last, perScale);
        Distances(site.LevelTable, last, perScale);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteTemperature()
    {
        if (
            target.Temperature is not { } effect
            || target.Site is not { Temperature: { } air, SmoothTemperature: { } smooth }
        )
        {
            for (int covariate = 0; covariate < TemperatureCovariates; covariate++)
                NextCovariate().Clear();
            NextKey().Clear();
            NextKey().Clear();
            return;
        }
        float perUnit = effect.PerUnit;
        Span<float> profile = NextCovariate();
        GatherProfile(air.Profile, profile);
        Lanes.Measure(profile, air.Profile.For(target.IsOff)[target.Lag], perUnit, InputEffect.Limit);

        Span<float> now = NextCovariate();
        Differences(air.Profile.Values, target.Position, perUnit, now, InputEffect.Limit);
        Lanes.Distances(now, NextKey());
        Span<Vector<float>> difference = Lanes.Of(now);
        Span<Vector<float>> squares = Lanes.Of(NextCovariate());
        for (int at = 0; at < squares.Length; at++)
            squares[at] = difference[at] * difference[at] * SquareShare;
        Lanes.Subtract(now, profile);

        Span<float> lately = NextCovariate();
        Differences(smooth, target.Position, perUnit, lately, InputEffect.Limit);
        Lanes.Distances(lately, NextKey());
        Lanes.Subtract(lately, profile);

        // The weather behind the load's anomalies, which says how much of them will last.
        Differences(air.NearAnomalies, target.Around(target.Lag), perUnit, NextCovariate(), InputEffect.Limit);
        Differences(air.DayAnomalies, target.Origin.Position - 1, perUnit, NextCovariate(), InputEffect.Limit);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteInput(InputEffect? effect, DayProfile? input, SlotTable? spareTemperature, int sparePosition)
    {
        Span<float> key = NextKey();
        Span<float> anomalies = NextCovariate();
        if (effect is null || input is null)
        {
            key.Clear();
            if (target.Temperature is { } temperature && spareTemperature is not null)
                Differences(spareTemperature, sparePosition, temperature.PerUnit, anomalies, InputEffect.Limit);
            else
                anomalies.Clear();
            return;
        }
        // The key's row holds the profile until that has been taken off.
        GatherProfile(input, key);
        Lanes.Measure(key, input.For(target.IsOff)[target.Lag], effect.PerUnit, InputEffect.Limit);
        Differences(input.Values, target.Position, effect.PerUnit, scratch, InputEffect.Limit);
        scratch.CopyTo(anomalies);
        Lanes.Subtract(anomalies, key);
        Lanes.Distances(scratch, key);
    }

    /// <summary>The profile of each analog's own type of day, as it stood at that analog's origin.</summary>
    private readonly void GatherProfile(DayProfile profile, Span<float> row)
    {
        profile.Working.Gather(target.Lag, ages, row);
        profile.Off.Gather(target.Lag, ages, scratch);
        Lanes.Choose(row, scratch, isOff);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly void Differences(
        SlotTable table,
        int position,
        float perUnit,
        Span<float> row,
        float limit = FeatureWriter.Limit
    )
    {
        table.Gather(position, ages, row);
        Lanes.Measure(row, table[position], perUnit, limit);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Distances(SlotTable table, int position, float perUnit)
    {
        Span<float> key = NextKey();
        Differences(table, position, perUnit, key);
        Lanes.Distances(key, key);
    }

    /// <summary>A key of two where an analog's day differs from the target's, and zero elsewhere.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Mismatches(SlotTable table, int day)
    {
        Span<float> key = NextKey();
        Differences(table, day, perUnit: 2, key, limit: 2);
        foreach (ref Vector<float> lane in Lanes.Of(key))
            lane = Vector.Abs(lane);
    }
}
