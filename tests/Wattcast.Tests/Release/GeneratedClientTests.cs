using System.Collections;
using System.Reflection;
using System.Text.Json.Nodes;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using NJsonSchema.CodeGeneration.CSharp;
using NSwag;
using NSwag.CodeGeneration.CSharp;
using NSwag.CodeGeneration.OperationNameGenerators;
using Wattcast.Tests.Service;
using Wattcast.Tests.Support;

namespace Wattcast.Tests.Release;

/// <summary>The OpenAPI document is enough to write a typed program from.</summary>
[Collection(RunningService.Shared)]
public class GeneratedClientTests(RunningService service)
{
    // It compiles only if the operations have these names, and the replies these types.
    private const string Program = """
        using System;
        using System.Collections.Generic;
        using System.Linq;
        using System.Net.Http;
        using System.Threading.Tasks;

        public static class Program
        {
            public static async Task<object[]> Run(HttpClient http)
            {
                var api = new Client(http) { BaseUrl = "/" };
                const string Id = "generated";
                Receipt receipt = await api.AddReadingsAsync(Id, body: [new { time = "2025-06-04T00:00Z", load = 50 }]);
                ForecastReply forecast = await api.GetLatestForecastAsync(Id);
                double median = forecast.Points.First().Forecast;
                double? chance = forecast.Days.First().Chance_above_limit;
                JobInfo job = await api.StartBacktestAsync(Id, new() { Models = ["naive"] });
                while ((job = await api.GetBacktestAsync(Id, job.Id)).State is "queued" or "running")
                    await Task.Delay(50);
                Problem problem = null;
                try { await api.GetSeriesAsync("missing"); }
                catch (ApiException<Problem> failure) { problem = failure.Result; }
                return
                [
                    receipt.Changed == 1 && median > 0 && chance >= 0 && problem.Status == 404 && job.Results.Count == 1,
                    receipt, forecast, job, problem,
                    await api.PutSeriesAsync(Id, (await api.GetSeriesAsync(Id)).Settings),
                    await api.ListSeriesAsync(limit: 1),
                    await api.GetReadingsAsync(Id, from: "2025-06-04"),
                    await api.ListForecastsAsync(Id),
                    await api.GetAccuracyAsync(Id),
                    await api.GetDayAheadAccuracyAsync(Id),
                    await api.GetModelAsync(Id),
                    await api.ListEventsAsync(series: Id),
                    await api.CompareTariffsAsync(Id, new() { Tariffs = [new() { Name = "flat", Prices = [35] }] }),
                    await api.CreateKeyAsync(new() { Name = "generated" }),
                    await api.ListKeysAsync(),
                    await api.DeleteReadingsAsync(Id, "2000-01-01", "2000-01-02"),
                ];
            }
        }
        """;

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_generated_client_compiles_and_knows_every_field_of_the_replies()
    {
        HttpClient client = service.Client;
        (await client.Call("PUT series/generated", """{"model": "response", "horizon": "6h", "limit": 60}""")).Expect(
            201
        );
        (await client.Call("POST series/generated/readings", Generated.Series(35).WithPrices().Csv())).Expect(200);
        string prices = string.Concat(Enumerable.Range(0, 12).Select(hour => $"\n2025-06-04T{hour:00}:00Z,35"));
        (await client.Call("POST series/generated/prices", $"time,price{prices}")).Expect(200);
        await client.Await("series/generated/forecast", forecast => !(bool)forecast["fallback"]);

        Reply document = (await client.Call("GET /api/openapi.json")).Expect(200);
        JsonNode[] operations =
        [
            .. document.Json["paths"].AsObject().SelectMany(path => path.Value.AsObject()).Select(verb => verb.Value),
        ];
        Assert.Distinct(
            operations.Select(operation =>
                (string)operation["operationId"] ?? throw new InvalidDataException($"{operation}")
            )
        );
        Assert.DoesNotContain("schemas/Json", document.Text);

        MethodInfo run = (await Compile(document.Text)).GetType("Program").GetMethod("Run");
        object[] replies = await (Task<object[]>)run.Invoke(null, [client]);
        Assert.Equal(true, replies[0]);
        Assert.Empty(UnknownFields(replies));
    }

    private static async Task<Assembly> Compile(string document)
    {
        var settings = new CSharpClientGeneratorSettings
        {
            ClassName = "Client",
            OperationNameGenerator = new SingleClientFromOperationIdOperationNameGenerator(),
            GenerateOptionalParameters = true,
            CSharpGeneratorSettings = { Namespace = "Api", JsonLibrary = CSharpJsonLibrary.NewtonsoftJson },
        };
        string code = new CSharpClientGenerator(
            await OpenApiDocument.FromJsonAsync(document, Token),
            settings
        ).GenerateFile();
        var compilation = CSharpCompilation.Create(
            "GeneratedClient",
            [
                .. new[] { code, $"using Api;\n{Program}" }.Select(text =>
                    CSharpSyntaxTree.ParseText(text, cancellationToken: Token)
                ),
            ],
            ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES"))
                .Split(Path.PathSeparator)
                .Select(path => MetadataReference.CreateFromFile(path)),
            new(OutputKind.DynamicallyLinkedLibrary)
        );
        using var image = new MemoryStream();
        IEnumerable<Diagnostic> errors = compilation
            .Emit(image, cancellationToken: Token)
            .Diagnostics.Where(found => found.Severity == DiagnosticSeverity.Error);
        Assert.False(errors.Any(), string.Join('\n', errors.Take(5)));
        return Assembly.Load(image.ToArray());
    }

    /// <summary>The generator keeps a field that the document did not name in AdditionalProperties.</summary>
    private static IEnumerable<string> UnknownFields(object value) =>
        value switch
        {
            null or string or ValueType or IDictionary => [],
            IEnumerable items => items.Cast<object>().SelectMany(UnknownFields),
            _ => value
                .GetType()
                .GetProperties()
                .SelectMany(property =>
                    property.Name == "AdditionalProperties"
                        ? ((IDictionary<string, object>)property.GetValue(value)).Keys.Select(name =>
                            $"{value.GetType().Name}.{name}"
                        )
                        : UnknownFields(property.GetValue(value))
                ),
        };
}
