namespace Wattcast.Series;

/// <summary>The leads wanted from the origin at which <paramref name="End"/> intervals were known.</summary>
internal readonly record struct OriginLeads(int End, int[] Leads)
{
    public static OriginLeads All(int end, int steps) => new(end, [.. Enumerable.Range(0, steps)]);
}
