namespace Wattcast.Fleets;

/// <summary>
/// A node's expected value in each interval, and the variance of its error there, in any common scale.
/// </summary>
internal sealed record NodeValues(double[] Means, double[] Variances);

/// <summary>
/// MinT for independent errors, in one pass up a tree and one down. It holds values for the parents alone.
/// </summary>
internal sealed class TreeProjection
{
    private readonly Hierarchy hierarchy;

    // [parent][interval]: how far a child moves for each unit of its variance. Null if no child has values.
    private readonly double[]?[] gains;

    /// <param name="hierarchy">The nodes.</param>
    /// <param name="read">
    /// Asked once for each linked node. A meter with no values counts as zero, and a parent with none has no say.
    /// </param>
    public TreeProjection(Hierarchy hierarchy, Func<int, NodeValues?> read)
    {
        this.hierarchy = hierarchy;
        int parents = hierarchy.Names.Count - hierarchy.Leaves;
        var children = new NodeValues?[parents];
        var combined = new NodeValues?[parents];
        foreach (int node in Enumerable.Range(0, hierarchy.Names.Count).Where(hierarchy.IsLinked))
        {
            NodeValues? values = read(node);
            int place = node - hierarchy.Leaves;
            if (place >= 0)
                values = combined[place] = children[place] is { } sum ? Combine(values, sum) : null;
            if (values is not null && ParentOf(node) is { } parent)
                children[parent] = children[parent] is { } others ? Add(others, values) : values;
        }

        gains = new double[]?[parents];
        for (int place = parents - 1; place >= 0; place--)
        {
            if (children[place] is not { } sum)
                continue;
            double[] final = Moved(hierarchy.Leaves + place, combined[place]!);
            gains[place] = [.. final.Select((mean, index) => (mean - sum.Means[index]) / sum.Variances[index])];
        }
    }

    /// <summary>A meter's coherent means, given the values that were read for it.</summary>
    public double[] Moved(int node, NodeValues values) =>
        ParentOf(node) is { } parent && gains[parent] is { } gain
            ? [.. values.Means.Select((mean, index) => mean + gain[index] * values.Variances[index])]
            : values.Means;

    private static NodeValues Add(NodeValues one, NodeValues other) =>
        new([.. one.Means.Zip(other.Means, (a, b) => a + b)], [.. one.Variances.Zip(other.Variances, (a, b) => a + b)]);

    /// <summary>A parent's own values and its children's sum, each weighted by its precision.</summary>
    private static NodeValues Combine(NodeValues? own, NodeValues sum)
    {
        if (own is null)
            return sum;
        double[] ownShares = [.. sum.Variances.Zip(own.Variances, (theirs, its) => theirs / (theirs + its))];
        return new(
            [.. ownShares.Select((share, index) => double.Lerp(sum.Means[index], own.Means[index], share))],
            [.. ownShares.Zip(own.Variances, (share, variance) => share * variance)]
        );
    }

    private int? ParentOf(int node) =>
        hierarchy.Parents[node] == Hierarchy.NoParent ? null : hierarchy.Parents[node] - hierarchy.Leaves;
}
