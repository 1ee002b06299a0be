using System.Runtime.CompilerServices;
using Wattcast.Numerics;

namespace Wattcast.Models.Pretrained.Inputs;

/// <summary>A value for each position, kept as [slot, day] so that one time of day is a run of memory.</summary>
internal sealed class SlotTable
{
    /// <summary>Days that are read together.</summary>
    public const int BlockDays = Vectors.Padding;

    private readonly float[] values;
    private readonly int slots;
    private readonly int stride;

    public unsafe SlotTable(float[] byPosition, int slots)
    {
        this.slots = slots;
        int days = byPosition.Length / slots;
        // A block of NaN leads each slot, for the days before the first.
        stride = BlockDays + days;
        values = GC.AllocateUninitializedArray<float>(slots * stride);
        for (int slot = 0; slot < slots; slot++)
            values.AsSpan(slot * stride, BlockDays).Fill(float.NaN);
        fixed (
            float* from = byPosition,
                to = values
        )
            Transposer.Transpose(from, slots, to + BlockDays, stride, days, slots);
    }

    /// <summary>NaN before the first day.</summary>
    public float this[int position]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            if (position < 0)
                return float.NaN;
            (int day, int slot) = Math.DivRem(position, slots);
            return values[slot * stride + BlockDays + day];
        }
    }

    /// <summary>The same time of day, from the first day up to the position's.</summary>
    public ReadOnlySpan<float> UpTo(int position)
    {
        if (position < 0)
            return [];
        (int day, int slot) = Math.DivRem(position, slots);
        return values.AsSpan(slot * stride + BlockDays, day + 1);
    }

    /// <summary>For each block, the values from so many days before the position onwards.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Gather(int position, ReadOnlySpan<int> blockAges, Span<float> row)
    {
        (int day, int slot) = Math.DivRem(Math.Max(0, position), slots);
        for (int block = 0; block < blockAges.Length; block++)
        {
            int start = Math.Max(0, BlockDays + day - blockAges[block]);
            values.AsSpan(slot * stride + start, BlockDays).CopyTo(row.Slice(block * BlockDays, BlockDays));
        }
    }
}
