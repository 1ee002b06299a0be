using CsCheck;
using MathNet.Numerics.LinearAlgebra;
using Wattcast.Numerics;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Numerics;

public class NormalEquationsTests
{
    [Fact]
    public void Weighted_decayed_ridge_matches_MathNet() =>
        Gen.Select(Gen.Int[1, 30], Gen.Int[1, 3], Gen.Double[0, 5], Gen.Int)
            .ForAll(
                (features, outputs, penalty, seed) =>
                {
                    const int Rows = 90;
                    var random = new SeededRandom(seed);
                    var x = Matrix<double>.Build.Dense(Rows, features, (_, _) =>
                        random.Next(4) == 0 ? 0 : (float)random.NextGaussian()
                    );
                    var y = Matrix<double>.Build.Dense(Rows, outputs, (_, _) => random.NextGaussian());
                    var equations = new NormalEquations(features, outputs);
                    for (int row = 0; row < Rows; row++)
                    {
                        equations.Decay(0.99);
                        equations.Add([.. x.Row(row).Select(value => (float)value)], y.Row(row).ToArray(), 1 + row % 3);
                    }

                    var w = Matrix<double>.Build.Diagonal(Rows, Rows, row =>
                        (1 + row % 3) * Math.Pow(0.99, Rows - 1 - row)
                    );
                    var gram = x.Transpose() * w * x + penalty * Matrix<double>.Build.DenseIdentity(features);
                    var expected = gram.QR().Solve(x.Transpose() * w * y);
                    double[] weights = new NormalEquations(equations.ToPacked()).Solve(penalty);
                    Assert.Equal(expected.ToColumnMajorArray(), weights, (a, b) => Math.Abs(a - b) < 1e-9);
                    Assert.Equal(w.Trace(), equations.Weight, 1e-9);
                    var residuals = y - x * expected;
                    Assert.Equal(
                        (residuals.Transpose() * w * residuals).Trace() / w.Trace() / outputs,
                        equations.ResidualVariance(weights),
                        1e-9
                    );
                },
                cases: 30
            );

    [Fact]
    public void Repeated_and_empty_features_share_the_weight()
    {
        var equations = new NormalEquations(3);
        Assert.Equal([0, 0, 0], equations.Solve(0));
        for (int i = 1; i < 20; i++)
            equations.Add([i, i, 0], 4.0 * i);
        Assert.Equal([2, 2, 0], equations.Solve(0), (a, b) => Math.Abs(a - b) < 1e-4);
    }

    [Fact]
    public void Rows_with_missing_numbers_are_left_out_and_clones_are_independent()
    {
        var equations = new NormalEquations(1);
        equations.Add([2], 6);
        equations.Add([float.NaN], 1);
        equations.Add([1], double.NaN);
        equations.Clone().Add([5], 0);
        Assert.Equal(1, equations.Weight);
        Assert.Equal([3], equations.Solve(0));
    }

    [Fact]
    public void Damaged_sums_are_refused()
    {
        Assert.Throws<ArgumentException>(() => new NormalEquations([]));
        Assert.Throws<ArgumentException>(() => new NormalEquations(new NormalEquations(4).ToPacked()[..^1]));
    }
}
