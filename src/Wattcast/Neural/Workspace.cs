using Wattcast.Numerics;

namespace Wattcast.Neural;

/// <summary>
/// What flows between layers: [step, feature, lane], a sample in each lane. Gradients is null where none is wanted.
/// </summary>
internal readonly unsafe struct Signal(float* values, float* gradients, int steps, int features, int lanes)
{
    public float* Values => values;
    public float* Gradients => gradients;
    public int Steps => steps;
    public int Features => features;
    public int Lanes => lanes;
    public int StepSize => features * lanes;
    public int Size => steps * StepSize;
}

/// <summary>
/// A block of memory for each step. Only the backward pass reads old steps, so in prediction two blocks take turns.
/// </summary>
internal readonly unsafe struct Tape(float* start, nint blockSize, bool keepsAll)
{
    public float* this[int step] => start + (keepsAll ? step : step & 1) * blockSize;
}

/// <summary>
/// How many lanes of a pass hold a sample, where the first stands in its batch, and the seed of any dropout.
/// </summary>
internal readonly record struct Pass(int Samples, int FirstSample = 0, int? DropoutSeed = null);

/// <summary>The memory of one thread's layers. With no gradients it only predicts.</summary>
internal sealed unsafe class Workspace(Parameters weights, Parameters? gradients, int lanes)
{
    private readonly Arena arena = new();

    public Parameters Weights => weights;

    public int Lanes => lanes;

    public bool Trains => gradients is not null;

    public Pass Pass { get; set; }

    public static void Copy(float* from, float* to, int count) =>
        new Span<float>(from, count).CopyTo(new Span<float>(to, count));

    public static void Clear(float* values, int count) => new Span<float>(values, count).Clear();

    public float* WeightsOf(WeightMatrix matrix) => weights.Values + matrix.Offset;

    public float* GradientsOf(WeightMatrix matrix) => gradients is null ? null : gradients.Values + matrix.Offset;

    public float* Floats(long count) => arena.Allocate(count);

    /// <summary>[row, lane], zeroed.</summary>
    public float* Rows(long count) => Floats(count * lanes);

    public float* TrainingRows(long count) => Trains ? Rows(count) : null;

    public Tape NewTape(int steps, int rows) => new(Rows((Trains ? steps : 2L) * rows), rows * lanes, Trains);

    /// <summary>A row of ones follows the values, so that a product with a weight matrix adds its biases.</summary>
    public Signal NewSignal(int steps, int features, bool hasGradients = true)
    {
        long rows = (long)steps * features;
        var signal = new Signal(Rows(rows + 1), hasGradients ? TrainingRows(rows) : null, steps, features, lanes);
        new Span<float>(signal.Values + signal.Size, lanes).Fill(1);
        return signal;
    }
}
