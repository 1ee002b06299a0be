namespace Wattcast.Files;

/// <summary>
/// Values by row, NaN until set. It grows by small blocks, and offers each to the store when it is full.
/// </summary>
internal sealed class ValueColumn(ValueStore? store = null)
{
    private const int BlockSize = ValueStore.BlockSize;

    // A block with no values is at its place in the store.
    private readonly List<(double[]? Values, int Place)> blocks = [];

    public double this[int row]
    {
        get
        {
            (int number, int at) = Math.DivRem(row, BlockSize);
            return number >= blocks.Count ? double.NaN
                : blocks[number].Values is { } values ? values[at]
                : Stored(number)[at];
        }
        set
        {
            (int number, int at) = Math.DivRem(row, BlockSize);
            while (number >= blocks.Count)
                Grow();
            if (blocks[number].Values is null)
            {
                if (Stored(number)[at].Equals(value))
                    return;
                blocks[number] = (Stored(number).ToArray(), 0);
            }
            blocks[number].Values![at] = value;
        }
    }

    public static double[] Missing(int count)
    {
        double[] values = GC.AllocateUninitializedArray<double>(count);
        Array.Fill(values, double.NaN);
        return values;
    }

    private ReadOnlySpan<double> Stored(int number) => store!.Get(blocks[number].Place, number);

    private void Grow()
    {
        if (blocks is [.., ({ } full, _)] && store?.Put(full) is { } place)
        {
            blocks[^1] = (null, place);
            Array.Fill(full, double.NaN);
            blocks.Add((full, 0));
        }
        else
        {
            blocks.Add((Missing(BlockSize), 0));
        }
    }
}
