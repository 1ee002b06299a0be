using Wattcast.Archives;
using Wattcast.Models.Windows;
using Wattcast.Numerics;
using Wattcast.Preparation.Windows;

namespace Wattcast.Models.Boltzmann;

/// <summary>The sizes of a machine. Its input is the history and then the side values.</summary>
internal sealed record FcrbmShape(int History, int Side, int Visible, int Hidden, int Factors)
{
    public static FcrbmShape For(WindowLayout layout, int hidden, int factors) =>
        new(layout.InputSize - layout.SideInputs, layout.SideInputs, layout.Outputs, hidden, factors);
}

/// <summary>
/// With history u, side values y (and a 1), x = [u, y], visible units v and hidden units h, the energy is
/// ½‖v − a‖² − b·h − Σ (v VisibleFactors) ∘ (h HiddenFactors) ∘ (y Gates). The dynamic biases are
/// a = x VisibleBias + m VisibleMix and b = x HiddenBias + m HiddenMix, where m = (u HistoryFactors) ∘ (y SideFactors).
/// </summary>
internal sealed class FcrbmWeights : IWindowMap
{
    // Of the sum into a unit. Three factors are multiplied, so each starts small.
    private const double StartingDeviation = 0.3;

    /// <param name="shape">The sizes.</param>
    /// <param name="make">Makes a matrix from its name in a model file, its rows and its columns.</param>
    public FcrbmWeights(FcrbmShape shape, Func<string, int, int, Matrix> make)
    {
        Matrix Add(string name, int rows, int columns) => Named[name] = make(name, rows, columns);
        int side = shape.Side + 1;
        int context = shape.History + side;
        int factors = shape.Factors;
        Shape = shape;
        VisibleBias = Add("visible-bias", context, shape.Visible);
        HiddenBias = Add("hidden-bias", context, shape.Hidden);
        HistoryFactors = Add("history-factors", shape.History, factors);
        SideFactors = Add("side-factors", side, factors);
        VisibleMix = Add("visible-mix", factors, shape.Visible);
        HiddenMix = Add("hidden-mix", factors, shape.Hidden);
        VisibleFactors = Add("visible-factors", shape.Visible, factors);
        HiddenFactors = Add("hidden-factors", shape.Hidden, factors);
        Gates = Add("gates", side, factors);
    }

    public FcrbmShape Shape { get; }
    public OrderedDictionary<string, Matrix> Named { get; } = [];
    public Matrix VisibleBias { get; }
    public Matrix HiddenBias { get; }
    public Matrix HistoryFactors { get; }
    public Matrix SideFactors { get; }
    public Matrix VisibleMix { get; }
    public Matrix HiddenMix { get; }
    public Matrix VisibleFactors { get; }
    public Matrix HiddenFactors { get; }
    public Matrix Gates { get; }

    public static FcrbmWeights Zero(FcrbmShape shape) => new(shape, (_, rows, columns) => new Matrix(rows, columns));

    public static FcrbmWeights Draw(FcrbmShape shape, SeededRandom random)
    {
        var weights = new FcrbmWeights(shape, (_, rows, columns) =>
            Matrix.Gaussian(rows, columns, StartingDeviation / Math.Sqrt(rows), random)
        );
        Array.Clear(weights.VisibleBias.Padded);
        return weights;
    }

    public static FcrbmWeights Load(State state, WindowLayout layout) =>
        new(
            FcrbmShape.For(
                layout,
                state.Whole("units", 1, Fcrbm.MostUnits),
                state.Whole("factors", 1, Fcrbm.MostUnits)
            ),
            (name, rows, columns) => MatrixPredictor.LoadMatrix(state, name, rows, columns)
        );

    public FcrbmWeights Clone() => new(Shape, (name, rows, columns) => Matrix.Of(rows, columns, Named[name].ToArray()));

    public Matrix Apply(Matrix inputs)
    {
        var machine = new FcrbmBatch(this, inputs.Rows);
        machine.Condition(inputs);
        machine.MeanField();
        return machine.Visible;
    }

    public State Save()
    {
        var state = new State { { "units", Shape.Hidden }, { "factors", Shape.Factors } };
        foreach ((string name, Matrix matrix) in Named)
            state.Add(name, matrix.ToArray());
        return state;
    }
}
