using Microsoft.OpenApi;

namespace Sequential.Silo;

/// <summary>Says what a request must hold. The types cannot: they take anything, so that the rules name every fault.</summary>
internal static class OpenApiRequests
{
    /// <summary>The required members of each shape that clients send, and whether answers, which grow, hold it too.</summary>
    private static readonly (string Shape, string[] Required, bool InAnswers)[] Bodies =
    [
        (nameof(Registration), ["design"], false),
        (nameof(StudyDesign), [], true),
        (nameof(BaselineRate), ["rate"], true),
        (nameof(Submission), ["reports"], false),
        (nameof(Report), ["period"], false),
        (nameof(ForcedLook), [], false),
        (nameof(Review), ["status"], true),
        (nameof(Closure), ["reason"], false),
        (nameof(Withdrawal), ["reason"], false),
        (nameof(ImportWithdrawal), ["reason"], false),
        (nameof(Amendment), ["reason"], false),
        (nameof(KeyRequest), ["name", "roles"], false),
        (nameof(RejectedChoice), [], false),
    ];

    public static void Describe(OpenApiDocument document)
    {
        foreach (var (shape, required, inAnswers) in Bodies)
        {
            var schema = document.Schema(shape);
            schema.Required = required.ToHashSet();
            schema.AdditionalPropertiesAllowed = inAnswers;
            foreach (var name in required)
            {
                schema.Properties![name] = WithoutNull(schema.Properties[name]);
            }
        }

        foreach (var operation in document.Operations())
        {
            foreach (var parameter in operation.Parameters?.OfType<OpenApiParameter>() ?? [])
            {
                Describe(parameter, operation.OperationId);
            }

            if (operation is { OperationId: "forceLook", RequestBody: OpenApiRequestBody optional })
            {
                optional.Required = false;
            }
        }
    }

    // Not Accepts(), which would refuse other content types: the format is told from the content.
    public static RouteHandlerBuilder TakesFile(
        this RouteHandlerBuilder route, string description = "A table: CSV, Excel, Parquet or JSON, zipped or not.") =>
        route.AddOpenApiOperationTransformer((operation, _, _) =>
        {
            var bytes = new OpenApiSchema { Type = JsonSchemaType.String, Format = "binary" };
            operation.RequestBody = new OpenApiRequestBody
            {
                Required = true,
                Description = description,
                Content = new Dictionary<string, OpenApiMediaType> { ["application/octet-stream"] = new() { Schema = bytes } },
            };
            return Task.CompletedTask;
        });

    private static void Describe(OpenApiParameter parameter, string? operation)
    {
        parameter.Required |= (operation, parameter.Name)
            is ("getPower" or "getSampleSize" or "getComparison" or "getOptimum" or "getBoundaries", "rr")
            or ("getBoundaries", "looks");
        if (parameter.In == ParameterLocation.Path)
        {
            parameter.Description = parameter.Name switch
            {
                "study" => "The study's name, in any case. Percent-encode it, a slash as %2F.",
                "protocol" => "The protocol's name.",
                "id" => "The id in the import's result.",
                _ => "The key's name.",
            };
        }
        else if (parameter.Name == "after")
        {
            // Clients pass a page's next back as it came, also where the server reads it as a number.
            parameter.Schema = new OpenApiSchema { Type = JsonSchemaType.String };
        }
    }

    private static IOpenApiSchema WithoutNull(IOpenApiSchema member)
    {
        if (member is OpenApiSchema { Type: not null } inline)
        {
            inline.Type &= ~JsonSchemaType.Null;
        }

        return member.OneOf is [{ Type: JsonSchemaType.Null }, var value] ? value : member;
    }
}
