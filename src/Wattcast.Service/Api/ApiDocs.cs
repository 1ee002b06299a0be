using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;
using Wattcast.Service.Hosting;

namespace Wattcast.Service.Api;

/// <summary>The OpenAPI document, and a page to try it that loads nothing from elsewhere.</summary>
internal static class ApiDocs
{
    public const string Page = "/api/docs",
        Document = "/api/openapi.json";

    public static void AddTo(IServiceCollection services) =>
        services.AddOpenApi(openApi =>
            openApi
                .AddSchemaTransformer(PlainNumbers)
                .AddDocumentTransformer(
                    (document, _, _) =>
                    {
                        document.Info = new()
                        {
                            Title = "Wattcast",
                            Version = "1",
                            Description = "Load forecasts that keep themselves up to date. Errors are problem details.",
                        };
                        document.Servers = [new() { Url = "/" }];
                        document.AddComponent<IOpenApiSecurityScheme>(
                            Access.BearerScheme,
                            new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" }
                        );
                        document.Security = [new() { [new(Access.BearerScheme, document)] = [] }];
                        DescribeReplies(document);
                        return Task.CompletedTask;
                    }
                )
        );

    public static void Map(WebApplication app)
    {
        app.MapOpenApi(Document);
        app.UseSwaggerUI(page =>
        {
            (page.RoutePrefix, page.DocumentTitle) = (Page[1..], "Wattcast API");
            page.SwaggerEndpoint(Document, "Wattcast");
        });
    }

    public static RouteHandlerBuilder TakesCalendar(this RouteHandlerBuilder route) =>
        route.AddOpenApiOperationTransformer(
            (operation, _, _) =>
            {
                var text = new OpenApiMediaType { Schema = new OpenApiSchema { Type = JsonSchemaType.String } };
                operation.RequestBody = new OpenApiRequestBody
                {
                    Required = true,
                    Content = new Dictionary<string, OpenApiMediaType> { ["text/calendar"] = text },
                };
                return Task.CompletedTask;
            }
        );

    /// <summary>Describes a body that is read by its content, whatever type it is sent as.</summary>
    public static RouteHandlerBuilder TakesFile(this RouteHandlerBuilder route, string example) =>
        route.AddOpenApiOperationTransformer(
            (operation, _, _) =>
            {
                operation.RequestBody = new OpenApiRequestBody
                {
                    Required = true,
                    Content = new Dictionary<string, OpenApiMediaType>
                    {
                        // Generators take the first.
                        ["application/json"] = new()
                        {
                            Schema = new OpenApiSchema
                            {
                                Type = JsonSchemaType.Array,
                                Items = new OpenApiSchema { Type = JsonSchemaType.Object },
                            },
                        },
                        ["text/csv"] = new()
                        {
                            Schema = new OpenApiSchema { Type = JsonSchemaType.String },
                            Example = example,
                        },
                        ["application/octet-stream"] = new()
                        {
                            Schema = new OpenApiSchema { Type = JsonSchemaType.String, Format = "binary" },
                        },
                    },
                };
                return Task.CompletedTask;
            }
        );

    // A request may quote a number, but saying so makes generators give every number no type at all.
    private static Task PlainNumbers(
        OpenApiSchema schema,
        OpenApiSchemaTransformerContext context,
        CancellationToken cancellation
    )
    {
        if (schema.Type is { } type && (type & (JsonSchemaType.Integer | JsonSchemaType.Number)) != 0)
        {
            schema.Type = type & ~JsonSchemaType.String;
            schema.Pattern = null;
        }
        return Task.CompletedTask;
    }

    /// <summary>Any operation may fail with a problem, and CSV is text whatever its JSON is.</summary>
    private static void DescribeReplies(OpenApiDocument document)
    {
        const string Problem = "Problem";
        static OpenApiSchema Text() => new() { Type = JsonSchemaType.String };
        var problem = new OpenApiSchema
        {
            Type = JsonSchemaType.Object,
            Description = "Problem details. detail gives the cause and the cure.",
            Properties = new Dictionary<string, IOpenApiSchema>
            {
                ["type"] = Text(),
                ["title"] = Text(),
                ["status"] = new OpenApiSchema { Type = JsonSchemaType.Integer, Format = "int32" },
                ["detail"] = Text(),
                ["trace_id"] = Text(),
            },
        };
        document.AddComponent<IOpenApiSchema>(Problem, problem);
        foreach (
            OpenApiResponses replies in document
                .Paths.Values.SelectMany(path => path.Operations!.Values)
                .Select(operation => operation.Responses!)
        )
        {
            foreach (
                IOpenApiResponse reply in replies.Values.Where(reply => reply.Content?.ContainsKey("text/csv") == true)
            )
                reply.Content!["text/csv"] = new() { Schema = Text() };
            replies["default"] = new OpenApiResponse
            {
                Description = "It failed.",
                Content = new Dictionary<string, OpenApiMediaType>
                {
                    ["application/problem+json"] = new() { Schema = new OpenApiSchemaReference(Problem, document) },
                },
            };
        }
    }
}
