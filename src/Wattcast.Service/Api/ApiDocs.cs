using Microsoft.AspNetCore.Builder;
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
            openApi.AddDocumentTransformer(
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
                        ["text/csv"] = new()
                        {
                            Schema = new OpenApiSchema { Type = JsonSchemaType.String },
                            Example = example,
                        },
                        ["application/json"] = new()
                        {
                            Schema = new OpenApiSchema
                            {
                                Type = JsonSchemaType.Array,
                                Items = new OpenApiSchema { Type = JsonSchemaType.Object },
                            },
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
}
