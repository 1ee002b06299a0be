using System.Globalization;
using Wattcast.Archives;

namespace Wattcast.Models.Trees;

/// <summary>
/// Regression trees whose outputs are added. They are walked in managed code, so a saved model needs no LightGBM.
/// </summary>
internal sealed class Forest
{
    private const int Leaf = -1;

    // Every tree in turn, each node before its children. A split's lower child follows it; a leaf keeps its output in
    // Value.
    private readonly Node[] nodes;
    private readonly int[] roots;

    private Forest(Node[] nodes, int[] roots)
    {
        this.nodes = nodes;
        this.roots = roots;
    }

    /// <summary>Reads LightGBM's text form of numeric trees.</summary>
    public static Forest Parse(string model)
    {
        List<Node> nodes = [];
        List<int> roots = [];
        foreach (
            string tree in model[..model.IndexOf("end of trees", StringComparison.Ordinal)].Split("\nTree=").Skip(1)
        )
        {
            Dictionary<string, string> lines = tree.Split('\n')
                .Select(line => line.Split('='))
                .Where(pair => pair.Length == 2)
                .ToDictionary(pair => pair[0], pair => pair[1]);
            double[] Numbers(string name) =>
                [
                    .. lines[name]
                        .Split(' ', StringSplitOptions.RemoveEmptyEntries)
                        .Select(text => double.Parse(text, CultureInfo.InvariantCulture)),
                ];
            double[] columns = Numbers("split_feature");
            double[] thresholds = Numbers("threshold");
            double[] lower = Numbers("left_child");
            double[] upper = Numbers("right_child");
            double[] outputs = Numbers("leaf_value");

            // LightGBM numbers leaves as the complement of their index.
            void Add(int node)
            {
                int at = nodes.Count;
                nodes.Add(new Node(Leaf, node < 0 ? (float)outputs[~node] : 0, 0));
                if (node < 0)
                    return;
                Add((int)lower[node]);
                float threshold = (float)thresholds[node];
                nodes[at] = new Node(
                    (int)columns[node],
                    threshold > thresholds[node] ? float.BitDecrement(threshold) : threshold,
                    nodes.Count
                );
                Add((int)upper[node]);
            }

            roots.Add(nodes.Count);
            Add(columns.Length == 0 ? ~0 : 0);
        }
        return new([.. nodes], [.. roots]);
    }

    public static Forest Load(State state, int width)
    {
        float[] values = state.Floats("values");
        double[] uppers = state.Numbers("uppers", values.Length);
        Node[] nodes =
        [
            .. state
                .Floats("columns", values.Length)
                .Select((column, at) => new Node((int)column, values[at], (int)uppers[at])),
        ];
        int[] roots = [.. state.Numbers("roots").Select(root => (int)root)];
        // Children that come after their parents make every walk end.
        bool Sound(Node node, int at) =>
            node.Column == Leaf
            || (node.Column >= 0 && node.Column < width && node.Upper > at && node.Upper < nodes.Length);
        return nodes.Select(Sound).All(sound => sound) && roots.All(root => root >= 0 && root < nodes.Length)
            ? new(nodes, roots)
            : throw new InvalidDataException("a tree in it is broken");
    }

    public State Save() =>
        new()
        {
            { "columns", Array.ConvertAll(nodes, node => (float)node.Column) },
            { "values", Array.ConvertAll(nodes, node => node.Value) },
            { "uppers", Array.ConvertAll(nodes, node => (double)node.Upper) },
            { "roots", Array.ConvertAll(roots, root => (double)root) },
        };

    /// <param name="rows">[row, column].</param>
    /// <param name="width">Columns in a row.</param>
    public double[] Predict(ReadOnlySpan<float> rows, int width)
    {
        var sums = new double[rows.Length / width];
        foreach (int root in roots)
        {
            for (int row = 0; row < sums.Length; row++)
            {
                int at = root;
                while (nodes[at] is { Column: not Leaf } node)
                    at = rows[row * width + node.Column] <= node.Value ? at + 1 : node.Upper;
                sums[row] += nodes[at].Value;
            }
        }
        return sums;
    }

    private readonly record struct Node(int Column, float Value, int Upper);
}
