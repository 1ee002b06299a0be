namespace Wattcast.Ensembles.Adaptation;

/// <summary>One lead of an issued forecast, and the reading at that interval of the grid.</summary>
internal readonly record struct Outcome(OpenForecast Forecast, int Lead, int Index, double Actual)
{
    /// <summary>The reading less the final forecast.</summary>
    public double Error => Actual - Forecast.Values[Lead];

    public double UncorrectedError => Actual - Forecast.Uncorrected[Lead];

    /// <summary>The error in units of the forecast's spread. Only a forecast with bands has one.</summary>
    public double StandardisedError => Forecast.Bands!.Spread.Standardise(Error, Lead);

    public double ErrorOf(int member) => Actual - Forecast.Members[member][Lead];
}
