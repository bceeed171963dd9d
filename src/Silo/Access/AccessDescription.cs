using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace Sequential.Silo;

/// <summary>Declares in OpenAPI how to send credentials, and the role that each operation needs.</summary>
internal static class AccessDescription
{
    private const string Bearer = "bearer";
    private const string Header = "apiKey";

    public static void DescribeAccess(this OpenApiOptions options)
    {
        options.AddDocumentTransformer((document, _, _) =>
        {
            document.AddComponent<IOpenApiSecurityScheme>(Bearer, new OpenApiSecurityScheme
            {
                Type = SecuritySchemeType.Http,
                Scheme = "bearer",
                Description = "An API key, or a token from the server's OpenID Connect authority.",
            });
            document.AddComponent<IOpenApiSecurityScheme>(Header, new OpenApiSecurityScheme
            {
                Type = SecuritySchemeType.ApiKey,
                In = ParameterLocation.Header,
                Name = CallerHandler.KeyHeader,
            });
            return Task.CompletedTask;
        });
        options.AddOperationTransformer((operation, context, _) =>
        {
            List<string> roles =
                [.. Roles.Needed(context.Description.ActionDescriptor.EndpointMetadata).Select(role => role.Word())];
            operation.Security =
                [new() { [new(Bearer, context.Document)] = roles }, new() { [new(Header, context.Document)] = roles }];
            return Task.CompletedTask;
        });
    }
}
