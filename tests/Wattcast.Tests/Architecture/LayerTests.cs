using System.Reflection;
using ArchUnitNET.Domain.Extensions;
using ArchUnitNET.Loader;
using ArchUnitNET.xUnitV3;
using Wattcast.Tests.Support;
using static ArchUnitNET.Fluent.ArchRuleDefinition;

namespace Wattcast.Tests.Architecture;

public class LayerTests
{
    // Its types are in the root namespace, so that a program needs one using for them.
    private const string FrontDoor = "Pipeline";

    // A folder of the library uses only those before it.
    private static readonly string[] Folders =
    [
        "Numerics",
        "Neural",
        "Series",
        "Archives",
        "Preparation",
        "Models",
        "Evaluation",
        "Ensembles",
        "Catalogue",
        "DemandResponse",
        "Fleets",
        FrontDoor,
    ];

    // A project uses only those of a lower rank.
    private static readonly Dictionary<string, int> Ranks = new()
    {
        ["Wattcast"] = 0,
        ["Wattcast.Files"] = 1,
        ["Wattcast.Reports"] = 1,
        ["Wattcast.Service"] = 2,
        ["Wattcast.Cli"] = 3,
    };

    private static readonly Lazy<ArchUnitNET.Domain.Architecture> Library = new(() =>
        new ArchLoader().LoadAssemblies(Assembly.Load("Wattcast"), Assembly.Load("Wattcast.Files")).Build()
    );

    [Fact]
    public void Projects_point_one_way()
    {
        foreach (string project in Directory.GetDirectories(Repository.Path("src")).Select(Path.GetFileName))
        {
            var used = Assembly
                .Load(project)
                .GetReferencedAssemblies()
                .Select(reference => reference.Name)
                .Where(Ranks.ContainsKey);
            Assert.All(used, other => Assert.True(Ranks[other] < Ranks[project], $"{project} uses {other}"));
        }
    }

    [Fact]
    public void Nothing_below_the_service_knows_the_web_server_the_grains_or_the_database()
    {
        static bool Serves(string project) =>
            Assembly
                .Load(project)
                .GetReferencedAssemblies()
                .Any(reference =>
                    reference.Name.Split('.')
                        is ["Orleans" or "Dapper", ..]
                            or ["Microsoft", "AspNetCore" or "Data", ..]
                );
        Assert.Equal(
            ["Wattcast.Service"],
            Ranks.Keys.Where(project => Ranks[project] <= Ranks["Wattcast.Service"]).Where(Serves)
        );
    }

    [Fact]
    public void A_folder_of_the_library_uses_only_those_before_it()
    {
        for (int index = 0; index < Folders.Length - 1; index++)
            AssertApart(Folders[index..(index + 1)], Folders[(index + 1)..]);
    }

    [Fact]
    public void The_neural_engine_knows_nothing_of_time() =>
        Assert.DoesNotContain(
            Library
                .Value.Types.Where(type => type.FullNameContains("Wattcast.Neural."))
                .SelectMany(type => type.Dependencies),
            use => use.Target.FullName.StartsWith("NodaTime", StringComparison.Ordinal)
        );

    [Fact]
    public void The_library_never_prints_and_has_no_DateTime()
    {
        var uses = Library.Value.Types.SelectMany(type => type.Dependencies).ToList();
        Assert.Contains(uses, use => use.Target.FullName == "NodaTime.Instant");
        Assert.DoesNotContain(uses, use => use.Target.FullName == "System.Console");
        Assert.DoesNotContain(uses, use =>
            use.Target.FullName == "System.DateTime" && !use.Origin.FullNameContains("Wattcast.Files.")
        );
    }

    [Fact]
    public void Every_file_of_the_library_is_in_a_known_folder_and_its_namespace()
    {
        string root = Repository.Path("src/Wattcast");
        foreach (string file in Directory.EnumerateFiles(root, "*.cs", SearchOption.AllDirectories))
        {
            string[] folders = Path.GetRelativePath(root, Path.GetDirectoryName(file))
                .Split(Path.DirectorySeparatorChar);
            if (folders[0] is "bin" or "obj")
                continue;
            Assert.Contains(folders[0], Folders);
            string name = folders is [FrontDoor] ? "Wattcast" : $"Wattcast.{string.Join('.', folders)}";
            Assert.True(File.ReadLines(file).Contains($"namespace {name};"), $"{file} is in another namespace");
        }
    }

    private static void AssertApart(string[] users, string[] used) =>
        Types()
            .That()
            .ResideInNamespaceMatching(Pattern(users))
            .Should()
            .NotDependOnAny(Types().That().ResideInNamespaceMatching(Pattern(used)))
            .WithoutRequiringPositiveResults()
            .Check(Library.Value);

    private static string Pattern(string[] folders) =>
        string.Join('|', folders.Select(folder => folder == FrontDoor ? "^Wattcast$" : $@"^Wattcast\.{folder}(\.|$)"));
}
