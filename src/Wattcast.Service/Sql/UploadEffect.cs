using System.Data.Common;

namespace Wattcast.Service.Sql;

/// <summary>What an upload would do to a series, if it were stored now.</summary>
/// <param name="Whole">How many whole intervals it gives.</param>
/// <param name="Waiting">How many of its intervals would still lack a part.</param>
/// <param name="Readings">Those that would be new or different.</param>
/// <param name="Inputs">The same for each input.</param>
internal sealed record UploadEffect(
    int Whole,
    int Waiting,
    List<Overwrite> Readings,
    Dictionary<string, List<Overwrite>> Inputs
)
{
    /// <summary>It writes nothing.</summary>
    public static async Task<UploadEffect> FindAsync(DbTransaction transaction, long id, Upload upload)
    {
        JoinedParts? parts = upload.Parts is null
            ? null
            : await PartCollector.JoinAsync(transaction, id, upload.Parts, upload.Unit.IsEnergy);
        IReadOnlyList<TimedValue> whole = parts?.Whole ?? upload.Readings;
        return new(
            whole.Count,
            parts?.Waiting ?? 0,
            await Overwrite.FindAsync(transaction, id, null, whole),
            await Overwrite.OfInputsAsync(transaction, id, upload)
        );
    }
}
