using Wattcast.Series;

namespace Wattcast.Files;

/// <summary>The libraries that read binary formats throw exceptions of any kind at a damaged file.</summary>
internal static class Damage
{
    public static T Guard<T>(string name, string format, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (NotSupportedException error)
        {
            throw new WattcastException(
                $"{name} uses a part of {format} that is not supported: {Wording.Quote(error.Message)}. "
                    + "Export it as CSV.",
                error
            );
        }
        catch (Exception error) when (error is not (WattcastException or OperationCanceledException))
        {
            throw new WattcastException(
                $"{name} cannot be read as {format}: {Wording.Quote(error.Message)}. "
                    + "Download it again, or export it as CSV.",
                error
            );
        }
    }
}
