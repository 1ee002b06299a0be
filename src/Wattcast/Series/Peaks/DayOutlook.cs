namespace Wattcast.Series.Peaks;

/// <summary>The peak and the energy of a day, or of the part of it that is forecast.</summary>
/// <param name="Peak">Its highest reading, whenever that comes.</param>
/// <param name="Energy">In the unit's energy symbol.</param>
/// <param name="PeakHours">[local hour]: the chance that the highest reading starts in it.</param>
/// <param name="PeakOffset">The likeliest interval of the likeliest hour, counted from the part's first.</param>
internal sealed record DayOutlook(Distribution Peak, Distribution Energy, double[] PeakHours, int PeakOffset)
{
    public const int Hours = 24;

    /// <summary>The correlation of the errors of two days' peaks, one after the other in one forecast.</summary>
    public double PeakPersistence { get; init; } = Persistence.Usual;

    /// <summary>The same for their energies.</summary>
    public double EnergyPersistence { get; init; } = Persistence.Usual;
}
