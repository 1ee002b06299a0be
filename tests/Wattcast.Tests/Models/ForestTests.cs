using Wattcast.Models.Trees;

namespace Wattcast.Tests.Models;

public class ForestTests
{
    [Fact]
    public void Managed_trees_give_the_step_function_that_LightGBM_was_taught()
    {
        Assert.SkipUnless(LightGbm.IsAvailable, LightGbm.Missing);
        static float Truth(float[] row) => (row[0] > 3 ? 5 : -1) + (row[1] > 6 ? 2 : 0);
        float[][] rows = [.. Enumerable.Range(0, 1000).Select(index => new float[] { index % 10, index / 10 % 10 })];
        float[] flat = [.. rows.SelectMany(row => row)];
        var forest = Forest.Parse(
            LightGbm.Train(
                flat,
                [.. rows.Select(Truth)],
                [.. rows.Select(_ => 1f)],
                "learning_rate=0.5 num_threads=1 verbosity=-1",
                30,
                _ => { }
            )
        );
        Assert.Equal(rows.Select(row => (double)Truth(row)), Forest.Load(forest.Save(), 2).Predict(flat, 2), (a, b) =>
            Math.Abs(a - b) < 1e-4
        );
    }
}
