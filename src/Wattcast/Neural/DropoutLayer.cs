using System.Numerics;
using System.Runtime.CompilerServices;
using Wattcast.Numerics;

namespace Wattcast.Neural;

/// <summary>
/// Inverted dropout, in place. Whether a value stays is a hash of the pass's seed, the layer's number, the sample's
/// place in its batch and the value's row. So no mask is stored, and none depends on how a batch is split among threads
/// or vectors.
/// </summary>
internal sealed unsafe class DropoutLayer : Layer
{
    private const uint RowIncrement = 0x9E3779B9;
    private readonly Workspace workspace;
    private readonly int number;
    private readonly uint lowestKept;
    private readonly float scale;
    private readonly uint* laneKeys;

    public DropoutLayer(Workspace workspace, Signal signal, double rate, int number)
    {
        (this.workspace, Output, this.number) = (workspace, signal, number);
        (lowestKept, scale) = ((uint)(rate * uint.MaxValue), (float)(1 / (1 - rate)));
        laneKeys = (uint*)workspace.Rows(1);
    }

    public override void Forward()
    {
        if (workspace.Pass.DropoutSeed is not { } seed)
            return;
        int layerSeed = SeededRandom.Derive(seed, number);
        for (int lane = 0; lane < Output.Lanes; lane++)
            laneKeys[lane] = (uint)SeededRandom.Derive(layerSeed, workspace.Pass.FirstSample + lane);
        Mask(Output.Values);
    }

    public override void Backward()
    {
        if (Output.Gradients != null)
            Mask(Output.Gradients);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Mask(float* values)
    {
        (Vector<uint> lowest, Vector<float> kept, int lanes) = (new(lowestKept), new(scale), Output.Lanes);
        uint* keys = laneKeys;
        uint row = 0;
        for (float* end = values + Output.Size; values < end; values += lanes, row += RowIncrement)
        {
            for (int lane = 0; lane < lanes; lane += Vector<uint>.Count)
            {
                // The mixing steps of MurmurHash3's finaliser. Its last shift leaves the high bits, which decide, as
                // they are.
                Vector<uint> hash = Vector.Load(keys + lane) + new Vector<uint>(row);
                hash = (hash ^ (hash >>> 16)) * 0x85EBCA6B;
                hash = (hash ^ (hash >>> 13)) * 0xC2B2AE35;
                Vector<float> factor = Vector.AsVectorSingle(Vector.GreaterThanOrEqual(hash, lowest)) & kept;
                (Vector.Load(values + lane) * factor).Store(values + lane);
            }
        }
    }
}
