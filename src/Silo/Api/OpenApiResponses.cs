using Microsoft.AspNetCore.Mvc;
using Microsoft.OpenApi;

namespace Sequential.Silo;

/// <summary>Describes each error once, and adds the answers that come from the pipeline and not from a route.</summary>
internal static class OpenApiResponses
{
    private static readonly Dictionary<string, (string Name, string Meaning)> Errors = new()
    {
        ["400"] = ("BadInput", "The input is not valid. Nothing was stored."),
        ["401"] = ("NoCredential", "The key or token is missing or not valid."),
        ["403"] = ("NotAllowed", "The caller lacks the role, or may not report for a site."),
        ["404"] = ("NotFound", "What the request names does not exist."),
        ["409"] = ("Conflict", "The request conflicts with what is stored."),
        ["413"] = ("TooLarge", "The input, or the work that it asks for, is past a limit."),
        ["415"] = ("NotJson", "The body's Content-Type is not application/json."),
        ["429"] = ("TooManyRequests", "The caller is past a rate limit."),
        ["500"] = ("Fault", "The server met a fault of its own, or cannot read a study's log."),
        ["503"] = ("TryAgain", "A retry may work. A write may or may not have been applied."),
    };

    public static void Describe(OpenApiDocument document)
    {
        DescribeProblem(document);
        foreach (var (status, (name, meaning)) in Errors)
        {
            document.AddComponent<IOpenApiResponse>(name, new OpenApiResponse
            {
                Description = meaning,
                Headers = status is "429" or "503" ? Header("Retry-After", "Seconds to wait.", JsonSchemaType.Integer) : null,
                Content = new Dictionary<string, OpenApiMediaType>
                {
                    ["application/problem+json"] =
                        new() { Schema = new OpenApiSchemaReference(nameof(ProblemDetails), document) },
                },
            });
        }

        foreach (var operation in document.Operations())
        {
            Describe(operation, document);
        }
    }

    private static void Describe(OpenApiOperation operation, OpenApiDocument document)
    {
        var declared = operation.Responses!;
        string[] ofBody = operation.RequestBody?.Content switch
        {
            null => [],
            var body when body.ContainsKey("application/json") => ["413", "415"],
            _ => ["413"],
        };
        operation.Responses = [];
        foreach (var status in declared.Keys.Union([.. ofBody, "500"]).Order(StringComparer.Ordinal))
        {
            operation.Responses[status] =
                Errors.TryGetValue(status, out var error) ? new OpenApiResponseReference(error.Name, document) : declared[status];
        }

        if (operation.OperationId is "importReports" or "importStudies" or "restore" or "rebuild" or "withdrawImport"
            or "amendNetwork")
        {
            declared["200"].Content!["text/event-stream"] = new()
            {
                Schema = new OpenApiSchema
                {
                    Type = JsonSchemaType.String,
                    Description = "`progress` events of {stage, done, total}, and then one `result` with the JSON answer "
                        + "or one `problem` with problem details.",
                },
            };
        }
        else if (operation.OperationId == "registerStudy")
        {
            declared["200"].Description = "It was registered already, with this design.";
            ((OpenApiResponse)declared["201"]).Headers = Header("Location", "The study's path.", JsonSchemaType.String);
        }
    }

    /// <summary>The members that <see cref="Answers.ToDetails"/> adds.</summary>
    private static void DescribeProblem(OpenApiDocument document)
    {
        var details = document.Schema(nameof(ProblemDetails));
        details.Description = "RFC 9457 problem details. `detail` says what is wrong, in words that may change.";
        details.Required = new HashSet<string> { "title", "status" };
        details.Properties!["errors"] = new OpenApiSchema
        {
            Type = JsonSchemaType.Object,
            Description = "The messages for each field, by its path, such as `reports[2].observed`.",
            AdditionalProperties = ListOf(new OpenApiSchema { Type = JsonSchemaType.String }),
        };
        details.Properties["problems"] = ListOf(new OpenApiSchemaReference(nameof(Problem), document));
    }

    private static OpenApiSchema ListOf(IOpenApiSchema item) => new() { Type = JsonSchemaType.Array, Items = item };

    private static Dictionary<string, IOpenApiHeader> Header(string name, string description, JsonSchemaType type) =>
        new() { [name] = new OpenApiHeader { Description = description, Schema = new OpenApiSchema { Type = type } } };
}
