using Wattcast.Archives;
using Wattcast.Models.Pretrained;
using Wattcast.Neural.Analogs;
using Wattcast.Numerics;
using Wattcast.Series;

namespace Wattcast.Pretraining.Training;

/// <summary>All that training needs in order to go on after so many rounds, exactly as if it had not stopped.</summary>
internal sealed record Checkpoint(int Rounds, PretrainedNetwork Network, float[] Momentum)
{
    public static Checkpoint Start(Recipe recipe)
    {
        var layout = new AnalogLayout(
            PretrainedNetwork.UsualSpec with
            {
                Width = recipe.Width,
                Hidden = recipe.Hidden,
                Rounds = recipe.AttentionLayers,
                Heads = recipe.Heads,
            }
        );
        var network = new PretrainedNetwork(layout, layout.Draw(new SeededRandom(recipe.Seed)));
        return new Checkpoint(0, network, new float[layout.StoredSize]);
    }

    public static Checkpoint Read(string path, Recipe recipe)
    {
        State state = StateCodec.Decode(File.ReadAllBytes(path));
        if (state.Text("recipe") != recipe.ToString())
        {
            throw new WattcastException(
                $"{path} is from a run with other options: {state.Text("recipe")}. "
                    + "Give those, or delete it to start afresh."
            );
        }
        var network = PretrainedNetwork.Load(state.Part("network"));
        return new Checkpoint(
            state.Whole("rounds", 0, recipe.Rounds),
            network,
            state.Floats("momentum", network.Stored.Length)
        );
    }

    public static void WriteWhole(string path, State state)
    {
        using var file = OutputFile.Open(path);
        file.Stream.Write(StateCodec.Encode(state));
        file.Commit();
    }

    public void Write(string path, Recipe recipe) =>
        WriteWhole(
            path,
            new State
            {
                { "recipe", recipe.ToString() },
                { "rounds", Rounds },
                { "network", Network.Save() },
                { "momentum", Momentum },
            }
        );
}
