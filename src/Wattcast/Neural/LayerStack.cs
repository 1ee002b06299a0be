using Wattcast.Numerics;

namespace Wattcast.Neural;

/// <summary>The layers that a spec describes, bound to each other in a workspace.</summary>
internal sealed unsafe class LayerStack<T>
    where T : struct, IFloats<T>
{
    private readonly Workspace workspace;
    private readonly Queue<WeightMatrix> matrices;
    private readonly List<Layer> layers = [];
    private int dropouts;

    public LayerStack(Workspace workspace)
    {
        this.workspace = workspace;
        ParameterLayout layout = ParameterLayout.Of(workspace.Weights);
        NetworkSpec spec = layout.Spec;
        matrices = new Queue<WeightMatrix>(layout.Matrices);
        Output = Input = workspace.NewSignal(1, spec.InputSize, hasGradients: false);
        if (spec.Sequence.Length > 0)
            AddSequence(spec);
        foreach (DenseSpec layer in layout.DenseLayers)
        {
            WeightMatrix matrix = matrices.Dequeue();
            Add(
                spec.DecoderSteps > 0
                    ? new ConvolutionLayer<T>(workspace, Output, matrix)
                    : new DenseLayer<T>(workspace, Output, matrix)
            );
            AddActivation(layer.Activation);
            AddDropout(layer.Dropout);
        }
        Output = new Signal(Output.Values, Output.Gradients, 1, spec.Outputs, workspace.Lanes);
    }

    public Signal Input { get; }

    public Signal Output { get; private set; }

    public void Forward()
    {
        foreach (Layer layer in layers)
            layer.Forward();
    }

    public void Backward()
    {
        for (int i = layers.Count - 1; i >= 0; i--)
            layers[i].Backward();
    }

    private void AddSequence(NetworkSpec spec)
    {
        Output = new Signal(Input.Values, null, spec.Steps, spec.Channels, Input.Lanes);
        var side = new Signal(Input.Values + Output.Size, null, 1, spec.SideInputs, Input.Lanes);
        for (int i = 0; i < spec.Sequence.Length; i++)
        {
            switch (spec.Sequence[i])
            {
                case RecurrentSpec layer:
                    Add(Recurrent(layer, spec.StepsAfter(i, Output.Steps)));
                    break;
                case ConvolutionSpec layer:
                    if (layer.Padded)
                        Add(new PadLayer(workspace, Output, layer.Kernel - 1));
                    Add(new ConvolutionLayer<T>(workspace, Output, matrices.Dequeue()));
                    AddActivation(layer.Activation);
                    break;
                case MaxPoolSpec layer:
                    Add(new MaxPoolLayer<T>(workspace, Output, layer.Size));
                    break;
                case DropoutSpec layer:
                    AddDropout(layer.Rate);
                    break;
            }
        }
        if (spec.DecoderSteps == 0)
            Add(new JoinLayer(workspace, Output, side));
    }

    private Layer Recurrent(RecurrentSpec layer, int outputSteps) =>
        layer.Cell switch
        {
            Cell.Lstm => new LstmLayer<T>(workspace, Output, matrices, layer.Units, outputSteps),
            Cell.Gru => new GruLayer<T>(workspace, Output, matrices, layer.Units, outputSteps),
            Cell.Simple => new SimpleLayer<T>(workspace, Output, matrices, layer.Units, outputSteps),
            _ => new PeepholeLayer<T>(workspace, Output, matrices, layer, outputSteps),
        };

    private void AddActivation(Activation activation)
    {
        if (activation != Activation.Identity)
            Add(new ActivationLayer<T>(workspace, Output, activation));
    }

    private void AddDropout(double rate)
    {
        if (rate > 0 && workspace.Trains)
            Add(new DropoutLayer(workspace, Output, rate, dropouts++));
    }

    private void Add(Layer layer)
    {
        layers.Add(layer);
        Output = layer.Output;
    }
}
