using System.CommandLine;
using Wattcast.Pretraining.Corpus;
using Wattcast.Pretraining.Training;
using Wattcast.Series;

var usual = new Recipe();
var corpus = new Argument<string>("corpus") { Description = "The corpus folder." };
var output = new Argument<string>("weights") { Description = "The file to write. A checkpoint is kept beside it." };
var command = new RootCommand("Trains the pretrained network. Run it again to go on after a stop.") { corpus, output };
Option<int> threads = Positive("--threads", "They never change the result.", Environment.ProcessorCount);
Option<int> seed = Add("--seed", "Seeds the weights and the sites.", usual.Seed);
Option<int> rounds = Positive("--rounds", "Each draws new sites, and learns from them once.", usual.Rounds);
Option<int> batch = Positive("--batch", "Samples in an update.", usual.Batch);
Option<double> rate = Positive("--rate", "The highest learning rate.", usual.LearningRate);
Option<double> decay = Add("--decay", "Weight decay.", usual.WeightDecay);
Option<double> generated = Add("--generated", "The share of sites that are wholly generated.", usual.GeneratedShare);
Option<int> width = Positive("--width", "Of the residual stream.", usual.Width);
Option<int> hidden = Positive("--hidden", "Units in a feed-forward block.", usual.Hidden);
Option<int> layers = Positive("--layers", "Attention layers.", usual.AttentionLayers);
Option<int> heads = Positive("--heads", "In each attention layer.", usual.Heads);
Option<string> heldOut = Add("--held-out", "Sources to score on and never learn from.", usual.HeldOut);

command.SetAction((given, cancellation) => Task.Run(() => Train(given, cancellation)));
return await command.Parse(args).InvokeAsync();

int Train(ParseResult given, CancellationToken cancellation)
{
    var recipe = new Recipe
    {
        Seed = given.GetValue(seed),
        Rounds = given.GetValue(rounds),
        Batch = given.GetValue(batch),
        LearningRate = given.GetValue(rate),
        WeightDecay = given.GetValue(decay),
        GeneratedShare = given.GetValue(generated),
        Width = given.GetValue(width),
        Hidden = given.GetValue(hidden),
        AttentionLayers = given.GetValue(layers),
        Heads = given.GetValue(heads),
        HeldOut = given.GetRequiredValue(heldOut),
    };
    try
    {
        Source[] sources = CorpusFolder.Read(given.GetRequiredValue(corpus), given.GetValue(threads));
        new TrainingRun(recipe, given.GetValue(threads), Console.Out).Train(
            sources,
            given.GetRequiredValue(output),
            cancellation
        );
        return 0;
    }
    catch (Exception error) when (error is WattcastException or IOException or InvalidDataException)
    {
        Console.Error.WriteLine($"error: {error.Message}");
        return 1;
    }
}

Option<T> Add<T>(string name, string description, T value)
{
    var option = new Option<T>(name) { Description = description, DefaultValueFactory = _ => value };
    command.Add(option);
    return option;
}

Option<T> Positive<T>(string name, string description, T value)
    where T : System.Numerics.INumber<T>
{
    Option<T> option = Add(name, description, value);
    option.Validators.Add(result =>
    {
        if (result.GetValueOrDefault<T>() <= T.Zero)
            result.AddError($"{name} must be above zero.");
    });
    return option;
}
