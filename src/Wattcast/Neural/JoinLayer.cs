namespace Wattcast.Neural;

/// <summary>Flattens what the sequence layers made, and puts the side inputs after it.</summary>
internal sealed unsafe class JoinLayer : Layer
{
    private readonly Signal sequence,
        side;

    public JoinLayer(Workspace workspace, Signal sequence, Signal side)
    {
        (this.sequence, this.side) = (sequence, side);
        Output = workspace.NewSignal(
            1,
            sequence.Steps * sequence.Features + side.Features,
            hasGradients: sequence.Gradients != null
        );
    }

    public override void Forward()
    {
        Workspace.Copy(sequence.Values, Output.Values, sequence.Size);
        Workspace.Copy(side.Values, Output.Values + sequence.Size, side.Size);
    }

    public override void Backward()
    {
        if (sequence.Gradients != null)
            Workspace.Copy(Output.Gradients, sequence.Gradients, sequence.Size);
    }
}
