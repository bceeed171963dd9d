using System.Buffers;

namespace Sequential.Silo;

/// <summary>What an auditor reads.</summary>
internal static class AuditRoutes
{
    public const string ExportType = "application/x-ndjson";

    private static readonly QueryParameter<string> Study = QueryParameter.Text("study", "Only this study.");
    public static readonly QueryParameter<bool?> WithReadModel = QueryParameter.Flag(
        "readModel", "Add the rows behind the lists of studies and signals, so that they can be verified too.");

    public static void MapAudit(this IEndpointRouteBuilder api)
    {
        var audit = api.MapGroup("").Requires(Role.Viewer).WithTags("Audit").ProducesProblem(StatusCodes.Status404NotFound);
        audit.MapGet(
            "/studies/{study}/explanation", (string study, HttpRequest request, StudyAudit studies, CancellationToken stop) =>
                studies.ExplainAsync(study, AsOfQuery.From(request), stop).ToResult())
            .WithQuery(AsOfQuery.Version, AsOfQuery.Time).Produces<Explanation>().ProducesProblem(StatusCodes.Status409Conflict)
            .WithName("explainSignal").WithSummary("What a study's signal rested on, and what has changed since");

        audit.MapGet(
            "/studies/{study}/what-if", (string study, HttpRequest request, StudyAudit studies, CancellationToken stop) =>
                studies.WhatIfAsync(
                    study, DesignQuery.From(request), SensitivityQuery.From(request), AsOfQuery.From(request), stop)
                    .ToResult())
            .WithQuery([.. DesignQuery.All, .. SensitivityQuery.All, AsOfQuery.Version, AsOfQuery.Time]).Produces<WhatIfResult>()
            .WithName("whatIf").WithSummary("A study's history replayed under another design or baseline; nothing is stored")
            .WithDescription(
                "An absent option is the study's own, not the default. groupSizes=0 asks for continuous monitoring.");

        audit.MapGet("/studies/{study}/verification", (string study, StudyAudit studies, CancellationToken stop) =>
                studies.VerifyAsync(study, stop).ToResult())
            .WithQuery().Produces<Verification>()
            .WithName("verifyStudy").WithSummary("The server's own check of a study's log, its looks and its row in the lists");

        audit.MapGet("/export", (HttpContext context, Exports exports) =>
                ExportAsync(new() { Study = Study.From(context.Request) }, context, exports))
            .WithQuery(Study, WithReadModel).Produces<string>(contentType: ExportType)
            .WithName("export").WithSummary("The history of every study, or of one, as JSON Lines")
            .WithDescription("It comes from one snapshot. An export that lacks its last line, {\"end\":…}, broke off.");
    }

    public static async Task<IResult> ExportAsync(ExportScope scope, HttpContext context, Exports exports)
    {
        var cancellation = context.RequestAborted;
        var sent = await exports.ReadAsync<IResult>(scope, WithReadModel.From(context.Request) ?? false, SendAsync, cancellation);
        return sent.IsRefused ? sent.Refusal.ToResult() : sent.Value;

        // A fault from here on breaks the connection, so that no client takes a part for the whole.
        async Task<Outcome<IResult>> SendAsync(IAsyncEnumerable<Line> lines)
        {
            context.Response.ContentType = ExportType;
            context.Response.Headers.ContentDisposition = "attachment; filename=sequential-export.jsonl";
            await context.Response.StartAsync(cancellation);
            var body = context.Response.BodyWriter;
            await foreach (var line in lines)
            {
                body.Write(line.Bytes.Span);
                body.Write("\n"u8);
                if (body.UnflushedBytes >= 1 << 16)
                {
                    await body.FlushAsync(cancellation);
                }
            }

            return new(TypedResults.Empty, null);
        }
    }
}
