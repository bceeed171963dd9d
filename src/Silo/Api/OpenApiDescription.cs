using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace Sequential.Silo;

/// <summary>The OpenAPI document: what ASP.NET Core works out from the routes, and what it cannot know.</summary>
internal static class OpenApiDescription
{
    public static void Configure(OpenApiOptions options)
    {
        options.ShouldInclude = route => route.RelativePath?.StartsWith("api/", StringComparison.Ordinal) == true;
        options.DescribeAccess();
        options.AddSchemaTransformer((schema, context, _) =>
        {
            OpenApiSchemas.Describe(schema, context.JsonTypeInfo, context.JsonPropertyInfo);
            return Task.CompletedTask;
        });
        options.AddDocumentTransformer((document, _, _) =>
        {
            document.Info = new()
            {
                Title = "Sequential",
                Version = "v1",
                Description = "Sequential safety surveillance. Answers may gain members; a request with an unknown member or "
                    + $"parameter is refused. {Signal.Caveat}",
            };
            OpenApiRequests.Describe(document);
            OpenApiResponses.Describe(document);
            return Task.CompletedTask;
        });
    }

    public static IEnumerable<OpenApiOperation> Operations(this OpenApiDocument document) =>
        document.Paths.Values.SelectMany(path => path.Operations!.Values);

    public static OpenApiSchema Schema(this OpenApiDocument document, string name) =>
        (OpenApiSchema)document.Components!.Schemas![name];
}
