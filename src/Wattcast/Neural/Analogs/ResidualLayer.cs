using Wattcast.Numerics;

namespace Wattcast.Neural.Analogs;

/// <summary>
/// A dense layer that adds its result to a residual stream in place. The stream's gradient passes unchanged.
/// </summary>
internal sealed unsafe class ResidualLayer<T> : Layer
    where T : struct, IFloats<T>
{
    private readonly Signal input;
    private readonly Affine<T> affine;

    public ResidualLayer(Workspace workspace, Signal input, WeightMatrix matrix, Signal stream)
    {
        this.input = input;
        affine = new Affine<T>(workspace, matrix, addsToSums: true);
        Output = stream;
    }

    public override void Forward() => affine.Forward(input.Values, Output.Values);

    public override void Backward() => affine.Backward(input.Values, Output.Gradients, input.Gradients, ..);
}
