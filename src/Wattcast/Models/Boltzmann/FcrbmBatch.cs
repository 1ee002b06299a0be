using System.Numerics.Tensors;
using Wattcast.Numerics;

namespace Wattcast.Models.Boltzmann;

/// <summary>The state of a machine for each of some windows. <see cref="FcrbmWeights"/> gives the notation.</summary>
internal sealed class FcrbmBatch
{
    // Each round costs two passes, in training too.
    private const int MeanFieldRounds = 5;

    private readonly FcrbmWeights weights;
    private readonly Matrix context;
    private readonly Matrix history;
    private readonly Matrix side;
    private readonly Matrix visibleBias;
    private readonly Matrix hiddenBias;
    private readonly Matrix toVisible;
    private readonly Matrix toHidden;
    private readonly Matrix fromVisibleMix;
    private readonly Matrix fromHiddenMix;

    // [window, factor]
    private readonly Matrix historyFactors;
    private readonly Matrix sideFactors;
    private readonly Matrix mix;
    private readonly Matrix gates;
    private readonly Matrix visibleFactors;
    private readonly Matrix hiddenFactors;
    private readonly Matrix product;
    private readonly Matrix mixSlope;

    // Slopes of the free energy, summed over the phases.
    private readonly Matrix hiddenBiasSlope;
    private readonly Matrix gateSlope;

    public FcrbmBatch(FcrbmWeights weights, int rows)
    {
        this.weights = weights;
        (int past, int sides, int visible, int hidden, int factors) = weights.Shape;
        Matrix Each(int columns) => new(rows, columns);
        context = Each(past + sides + 1);
        history = Each(past);
        side = Each(sides + 1);
        Visible = Each(visible);
        visibleBias = Each(visible);
        VisibleBiasSlope = Each(visible);
        Hidden = Each(hidden);
        hiddenBias = Each(hidden);
        hiddenBiasSlope = Each(hidden);
        historyFactors = Each(factors);
        sideFactors = Each(factors);
        mix = Each(factors);
        mixSlope = Each(factors);
        gates = Each(factors);
        gateSlope = Each(factors);
        visibleFactors = Each(factors);
        hiddenFactors = Each(factors);
        product = Each(factors);
        toVisible = new(factors, visible);
        toHidden = new(factors, hidden);
        fromVisibleMix = new(visible, factors);
        fromHiddenMix = new(hidden, factors);
    }

    public Matrix Visible { get; }

    public Matrix Hidden { get; }

    public Matrix VisibleBiasSlope { get; }

    /// <summary>
    /// Takes in windows and the current weights. The visible units start at their biases, and the slopes at zero.
    /// </summary>
    public void Condition(Matrix inputs)
    {
        for (int row = 0; row < inputs.Rows; row++)
        {
            inputs[row].CopyTo(context[row]);
            context[row][^1] = 1;
            context[row][..history.Columns].CopyTo(history[row]);
            context[row][history.Columns..].CopyTo(side[row]);
        }
        historyFactors.SetProduct(history, weights.HistoryFactors);
        sideFactors.SetProduct(side, weights.SideFactors);
        TensorPrimitives.Multiply(historyFactors.Padded, sideFactors.Padded, mix.Padded);
        visibleBias.SetProduct(context, weights.VisibleBias);
        visibleBias.SetProduct(mix, weights.VisibleMix, add: true);
        hiddenBias.SetProduct(context, weights.HiddenBias);
        hiddenBias.SetProduct(mix, weights.HiddenMix, add: true);
        gates.SetProduct(side, weights.Gates);
        toVisible.SetTransposed(weights.VisibleFactors);
        toHidden.SetTransposed(weights.HiddenFactors);
        visibleBias.Padded.CopyTo(Visible.Padded, 0);
        Array.Clear(VisibleBiasSlope.Padded);
        Array.Clear(hiddenBiasSlope.Padded);
        Array.Clear(gateSlope.Padded);
    }

    /// <summary>Sets each hidden unit to its chance of being on, given the visible units.</summary>
    public void InferHidden()
    {
        visibleFactors.SetProduct(Visible, weights.VisibleFactors);
        hiddenBias.Padded.CopyTo(Hidden.Padded, 0);
        Hidden.SetProduct(Product(visibleFactors, gates), toHidden, add: true);
        Hidden.ApplySigmoid();
    }

    /// <summary>Sets each visible unit to its mean, given the hidden units.</summary>
    public void InferVisible()
    {
        hiddenFactors.SetProduct(Hidden, weights.HiddenFactors);
        visibleBias.Padded.CopyTo(Visible.Padded, 0);
        Visible.SetProduct(Product(hiddenFactors, gates), toVisible, add: true);
    }

    /// <summary>From the dynamic biases, each layer in turn takes its expected value given the other.</summary>
    public void MeanField()
    {
        visibleBias.Padded.CopyTo(Visible.Padded, 0);
        for (int round = 0; round < MeanFieldRounds; round++)
        {
            InferHidden();
            InferVisible();
        }
    }

    /// <summary>
    /// Adds the slopes of the free energy at the visible units, times <paramref name="sign"/>. Infers the hidden units
    /// on the way.
    /// </summary>
    public void AddPhase(FcrbmWeights slopes, float sign)
    {
        InferHidden();
        hiddenFactors.SetProduct(Hidden, weights.HiddenFactors);
        slopes.VisibleFactors.SetTransposedProduct(Visible, Product(hiddenFactors, gates, -sign), add: true);
        slopes.HiddenFactors.SetTransposedProduct(Hidden, Product(visibleFactors, gates, -sign), add: true);
        AddScaled(gateSlope, Product(visibleFactors, hiddenFactors), -sign);
        AddScaled(hiddenBiasSlope, Hidden, -sign);
        AddScaled(VisibleBiasSlope, Visible, -sign);
        AddScaled(VisibleBiasSlope, visibleBias, sign);
    }

    /// <summary>After the last phase, sets the slopes of the weights behind the gates and the dynamic biases.</summary>
    public void FinishSlopes(FcrbmWeights slopes)
    {
        slopes.Gates.SetTransposedProduct(side, gateSlope);
        slopes.VisibleBias.SetTransposedProduct(context, VisibleBiasSlope);
        slopes.HiddenBias.SetTransposedProduct(context, hiddenBiasSlope);
        slopes.VisibleMix.SetTransposedProduct(mix, VisibleBiasSlope);
        slopes.HiddenMix.SetTransposedProduct(mix, hiddenBiasSlope);
        fromVisibleMix.SetTransposed(weights.VisibleMix);
        fromHiddenMix.SetTransposed(weights.HiddenMix);
        mixSlope.SetProduct(VisibleBiasSlope, fromVisibleMix);
        mixSlope.SetProduct(hiddenBiasSlope, fromHiddenMix, add: true);
        slopes.HistoryFactors.SetTransposedProduct(history, Product(mixSlope, sideFactors));
        slopes.SideFactors.SetTransposedProduct(side, Product(mixSlope, historyFactors));
    }

    private static void AddScaled(Matrix sums, Matrix values, float scale) =>
        TensorPrimitives.MultiplyAdd(values.Padded, scale, sums.Padded, sums.Padded);

    /// <summary>Entry by entry. The result lasts until the next call.</summary>
    private Matrix Product(Matrix a, Matrix b, float scale = 1)
    {
        TensorPrimitives.Multiply(a.Padded, b.Padded, product.Padded);
        if (scale != 1)
            TensorPrimitives.Multiply(product.Padded, scale, product.Padded);
        return product;
    }
}
