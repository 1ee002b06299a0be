using Wattcast.Numerics;

namespace Wattcast.Neural;

internal sealed unsafe class DenseLayer<T> : Layer
    where T : struct, IFloats<T>
{
    private readonly Signal input;
    private readonly Affine<T> affine;

    public DenseLayer(Workspace workspace, Signal input, WeightMatrix matrix)
    {
        this.input = input;
        affine = new Affine<T>(workspace, matrix);
        Output = workspace.NewSignal(1, matrix.Outputs);
    }

    public override void Forward() => affine.Forward(input.Values, Output.Values);

    public override void Backward() =>
        affine.Backward(input.Values, Output.Gradients, input.Gradients, input.Gradients == null ? ..0 : ..);
}
