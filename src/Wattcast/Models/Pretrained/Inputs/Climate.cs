using System.Runtime.CompilerServices;

namespace Wattcast.Models.Pretrained.Inputs;

/// <summary>The mean and deviation of all that a site has seen, as of the end of each day.</summary>
internal sealed class Climate
{
    private readonly float[] means; // [day]
    private readonly float[] deviations;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Climate(float[] filled, int slots)
    {
        means = new float[filled.Length / slots];
        deviations = new float[means.Length];
        double sum = 0;
        double squares = 0;
        for (int day = 0; day < means.Length; day++)
        {
            // Measured from the first value, so that a large level costs no precision.
            foreach (float value in filled.AsSpan(day * slots, slots))
            {
                double shifted = (double)value - filled[0];
                sum += shifted;
                squares += shifted * shifted;
            }
            double count = (day + 1.0) * slots;
            means[day] = (float)(filled[0] + sum / count);
            deviations[day] = (float)Math.Sqrt(Math.Max(0, squares / count - sum * sum / count / count));
        }
    }

    /// <summary>A value's standard score against so many whole days; zero if they cannot give one.</summary>
    public float Score(float value, int days) => Deviation(days) > 0 ? (value - means[days - 1]) / Deviation(days) : 0;

    public float Deviation(int days) => days > 0 ? deviations[days - 1] : 0;
}
