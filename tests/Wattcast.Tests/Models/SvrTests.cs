using CsCheck;
using Wattcast.Catalogue;
using Wattcast.Models.SupportVectors;
using Wattcast.Numerics;
using Wattcast.Series;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Models;

public class SvrTests
{
    private const int Count = 120;

    // From libsvm 3.24, with the first 120 rows of Problem(seed: 1) in "train" and the last 5 in "test":
    //   svm-train -s 3 -t 2 -c C -g GAMMA -p EPSILON -e 0.000001 train model && svm-predict test model out
    [Theory]
    [InlineData(2, 0.5, 0.1, -26.047251, -0.120523, 80, new[] { -1.229837, 1.378733, -0.989920, 0.281184, 0.388096 })]
    [InlineData(
        50,
        0.2,
        0.02,
        -337.030812,
        -0.196787,
        103,
        new[] { -1.169508, 1.400032, -1.098419, 0.566389, 1.061755 }
    )]
    [InlineData(0.01, 1, 0.5, -0.436137, -0.126706, 78, new[] { 0.094466, 0.175348, 0.049395, 0.132130, 0.122016 })]
    public void The_solver_agrees_with_libsvm(
        double c,
        double gamma,
        double epsilon,
        double objective,
        double rho,
        int vectors,
        double[] predictions
    )
    {
        (float[] inputs, float[] targets) = Problem(seed: 1);
        var kernel = new RbfKernel(Matrix.Of(Count, 3, inputs), gamma);
        SvrSolution solution = Solve(new KernelCache(kernel), targets[..Count], c, epsilon);
        float[] w = solution.Weights;
        double reached = Enumerable
            .Range(0, Count)
            .Sum(i => w[i] * (Sum(inputs, w, gamma, i) / 2 - targets[i]) + epsilon * Math.Abs(w[i]));
        Assert.Equal(1, reached / objective, 1e-5);
        Assert.Equal(rho, -solution.Bias, 1e-3);
        Assert.Equal(vectors, w.Count(weight => weight != 0));
        float[] predicted = SvrMap.Of(kernel, [solution]).Apply(Matrix.Of(5, 3, inputs.AsSpan(3 * Count))).ToArray();
        Assert.Equal(predictions, predicted.Select(value => (double)value), (a, b) => Math.Abs(a - b) < 1e-3);
    }

    [Fact]
    public void A_solution_is_optimal_whatever_is_missing_and_however_small_the_cache() =>
        Gen.Select(Gen.Int[1, 1_000_000], Gen.Double[0.05, 5], Gen.Double[0, 0.5], Gen.Int[2, 30])
            .ForAll(
                (seed, c, epsilon, gapEvery) =>
                {
                    (float[] inputs, float[] all) = Problem(seed);
                    float[] targets = [.. all[..Count].Select((target, i) => i % gapEvery == 0 ? float.NaN : target)];
                    var kernel = new RbfKernel(Matrix.Of(Count, 3, inputs), 0.7);
                    SvrSolution solution = Solve(new KernelCache(kernel), targets, c, epsilon);
                    Assert.Equal(
                        solution.Weights,
                        Solve(new KernelCache(kernel, mostBytes: 2000), targets, c, epsilon).Weights
                    );
                    Assert.Equal(0, solution.Weights.Sum(), 1e-4);
                    for (int i = 0; i < Count; i++)
                    {
                        double weight = solution.Weights[i],
                            residual = targets[i] - Sum(inputs, solution.Weights, 0.7, i) - solution.Bias;
                        if (weight == 0)
                            Assert.False(Math.Abs(residual) > epsilon + 1e-3);
                        else
                            Assert.InRange(
                                Math.Sign(weight) * residual,
                                epsilon - 1e-3,
                                Math.Abs(weight) < (float)c ? epsilon + 1e-3 : double.MaxValue
                            );
                    }
                },
                cases: 20
            );

    [Theory]
    [InlineData("svr:samples=200", true)]
    [InlineData("svr", false)]
    public void It_says_when_it_trains_on_a_subsample(string spec, bool says)
    {
        Forecast forecast = ModelCatalogue.Create(spec, quantiles: false).Forecast(Generated.Series(30));
        Assert.Equal(
            says,
            forecast.Notices.Any(notice =>
                notice.Kind == NoticeKind.Training && notice.Message.Contains("subsample of 200")
            )
        );
        Assert.InRange(forecast.PercentOff(), 0, 5);
    }

    private static SvrSolution Solve(KernelCache cache, float[] targets, double c, double epsilon) =>
        SmoSolver.Solve(cache, targets, c, epsilon, tolerance: 2e-5, CancellationToken.None);

    private static double Sum(float[] inputs, float[] weights, double gamma, int at) =>
        Enumerable
            .Range(0, Count)
            .Sum(other =>
                weights[other]
                * Math.Exp(
                    -gamma * Enumerable.Range(0, 3).Sum(k => Math.Pow(inputs[3 * at + k] - inputs[3 * other + k], 2))
                )
            );

    /// <summary>
    /// 125 generated rows of three inputs and a target, from the MINSTD generator, which is one line in any language.
    /// </summary>
    private static (float[] Inputs, float[] Targets) Problem(long seed)
    {
        double Next() => (seed = seed * 48271 % int.MaxValue) / (double)int.MaxValue;
        List<float> inputs = [],
            targets = [];
        for (int row = 0; row < Count + 5; row++)
        {
            double[] x = [4 * Next() - 2, 4 * Next() - 2, 4 * Next() - 2];
            inputs.AddRange(x.Select(value => (float)value));
            targets.Add((float)(Math.Sin(2 * x[0]) + x[1] * x[2] / 2 + 0.4 * Next()));
        }
        return ([.. inputs], [.. targets]);
    }
}
