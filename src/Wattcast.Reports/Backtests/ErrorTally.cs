namespace Wattcast.Reports.Backtests;

/// <summary>Errors added up under a key, such as the hour of the day.</summary>
internal sealed class ErrorTally
{
    private readonly Dictionary<int, ErrorSums> sums = [];

    public IEnumerable<(int Key, ErrorSums Sums)> InOrder =>
        sums.OrderBy(entry => entry.Key).Select(entry => (entry.Key, entry.Value));

    public ErrorSums this[int key] => sums.GetValueOrDefault(key);

    public void Add(int key, double actual, double forecast)
    {
        ErrorSums old = this[key];
        sums[key] = new(
            old.Count + 1,
            old.Actual + actual,
            old.Error + forecast - actual,
            old.Absolute + Math.Abs(forecast - actual)
        );
    }
}

internal readonly record struct ErrorSums(long Count, double Actual, double Error, double Absolute)
{
    public double MeanLoad => Actual / Count;

    public double Bias => Error / Count;

    public double Mae => Absolute / Count;
}
