namespace Wattcast.Neural;

internal enum Gate
{
    Input,
    Forget,
    Candidate,
    Output,
}

internal static class Gates
{
    /// <summary>
    /// The blocks of outputs of a cell's first matrix. A GRU's reset and update gates count as input and forget gates.
    /// </summary>
    public static Gate[] Of(RecurrentSpec layer) =>
        (layer.Cell, layer.Variant) switch
        {
            (Cell.Lstm, _) => [Gate.Input, Gate.Forget, Gate.Candidate, Gate.Output],
            (Cell.Gru, _) => [Gate.Input, Gate.Forget],
            (Cell.Simple, _) => [Gate.Candidate],
            (_, PeepholeVariant.NoInputGate) => [Gate.Forget, Gate.Output, Gate.Candidate],
            (_, PeepholeVariant.NoForgetGate or PeepholeVariant.CoupledGates) =>
            [
                Gate.Input,
                Gate.Output,
                Gate.Candidate,
            ],
            (_, PeepholeVariant.NoOutputGate) => [Gate.Input, Gate.Forget, Gate.Candidate],
            _ => [Gate.Input, Gate.Forget, Gate.Output, Gate.Candidate],
        };
}
