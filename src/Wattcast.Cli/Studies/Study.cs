using Wattcast.Cli.Studies.Papers;
using Wattcast.Series;

namespace Wattcast.Cli.Studies;

/// <summary>
/// One paper's experiment: a table of catalogue models, and a protocol. Each is listed in <see cref="All"/>.
/// </summary>
internal abstract class Study
{
    public static IReadOnlyList<Study> All { get; } =
    [
        new PeepholeLstmStudy(),
        new PriceResponseStudy(),
        new IndustrialRnnStudy(),
        new BuildingCnnStudy(),
        LstmElmStudy.Grid,
        LstmElmStudy.Building,
    ];

    public abstract string Name { get; }

    /// <summary>Authors and year.</summary>
    public abstract string Paper { get; }

    /// <summary>What the published errors were measured on. It goes wherever they are shown.</summary>
    public abstract string PaperData { get; }

    public static Study Find(string name) =>
        All.FirstOrDefault(study => study.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new OptionException(
            $"There is no study \"{name}\". "
                + $"Name one before the file: {string.Join(", ", All.Select(study => study.Name))}."
        );

    /// <param name="load">From <see cref="HourlyLoad"/>.</param>
    /// <param name="lab">Fits and replays models.</param>
    /// <param name="full">Whether to add the long parts.</param>
    public abstract StudyResult Run(LoadSeries load, Lab lab, bool full);
}
