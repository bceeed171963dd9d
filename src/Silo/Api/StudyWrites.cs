using System.Text.Json.Serialization;

namespace Sequential.Silo;

/// <summary>Forces the looks of held periods, or releases a cycle.</summary>
/// <param name="Period">The latest held period to look at, or a date or week of the cycle. By default, only the oldest.</param>
internal sealed record ForcedLook([property: JsonConverter(typeof(TextOrNumberConverter))] string? Period = null);

/// <summary>Closes a study.</summary>
/// <param name="Reason">Why, for the log. Required.</param>
internal sealed record Closure(string? Reason);

internal static class StudyWrites
{
    private const string Json = "application/json";

    public static void MapStudyWrites(this IEndpointRouteBuilder api)
    {
        var one = api.MapGroup("/studies/{study}").WithTags("Studies")
            .ProducesProblem(StatusCodes.Status409Conflict).ProducesProblem(StatusCodes.Status413PayloadTooLarge);

        one.MapPut("", Register).Requires(Role.Analyst)
            .WithQuery().Accepts<Registration>(Json).Produces<Study>(StatusCodes.Status201Created).Produces<Study>()
            .WithName("registerStudy").WithSummary("Registers a study, or edits its description");

        one.MapPost("/reports", Submit).Requires(Role.Submitter)
            .Changes<Submission, Receipt>(
                "submitReports", "Applies a batch of reports, whole or not at all",
                ScreeningQuery.Strict, ScreeningQuery.Allow, ScreeningQuery.Weeks);

        one.MapPost("/looks", (string study, HttpContext context, StudyCommands commands) => context.Request.WithBodyAsync(
                forced => commands.ForceLookAsync(study, forced.Period, context.Caller()).AnswerAsync(context),
                whenEmpty: new ForcedLook()))
            .Requires(Role.Analyst)
            .Changes<ForcedLook, Study>("forceLook", "Looks at held periods without waiting for the missing sites");

        one.MapPost("/reviews", (string study, HttpContext context, StudyCommands commands) => context.Request.WithBodyAsync(
                (Review review) => commands.ReviewAsync(study, review, context.Caller()).AnswerAsync(context)))
            .Requires(Role.Analyst).Changes<Review, Study>("reviewSignal", "Records the follow-up of a study's signal");

        one.MapPost("/chart-reviews", (string study, HttpContext context, StudyCommands commands) =>
                context.Request.WithBodyAsync(
                    (ReviewedCases review) => commands.ReviewChartsAsync(study, review, context.Caller()).AnswerAsync(context)))
            .Requires(Role.Analyst)
            .Changes<ReviewedCases, Study>("reviewCharts", "Records the events that charts have confirmed and rejected");

        one.MapPost("/close", (string study, HttpContext context, StudyCommands commands) => context.Request.WithBodyAsync(
                (Closure closure) => commands.CloseAsync(study, closure.Reason, context.Caller()).AnswerAsync(context)))
            .Requires(Role.Analyst).Changes<Closure, Study>("closeStudy", "Closes a study to further reports");
    }

    /// <summary>Gives the study in a command's answer the figures that a read of it would have.</summary>
    public static Task<Study> FillAsync(this HttpContext context, Study recorded) =>
        context.RequestServices.GetRequiredService<StudyReader>().AnswerAsync(recorded, context.RequestAborted);

    private static async Task<IResult> AnswerAsync(this Task<Outcome<Study>> command, HttpContext context)
    {
        var outcome = await command;
        return outcome.IsRefused ? outcome.Refusal.ToResult() : TypedResults.Ok(await context.FillAsync(outcome.Value));
    }

    private static Task<IResult> Register(string study, HttpContext context, StudyCommands commands) =>
        context.Request.WithBodyAsync(async (Registration registration) =>
        {
            var outcome = await commands.RegisterAsync(
                study, registration, context.Caller(), dryRun: false, context.RequestAborted);
            if (outcome.IsRefused)
            {
                return outcome.Refusal.ToResult();
            }

            var filled = await context.FillAsync(outcome.Value.Study);
            return outcome.Value.Created
                ? TypedResults.Created($"/api/v1/studies/{Uri.EscapeDataString(filled.Name)}", filled)
                : TypedResults.Ok(filled);
        });

    private static Task<IResult> Submit(string study, HttpContext context, StudyCommands commands) =>
        context.Request.WithBodyAsync(async (Submission submission) =>
        {
            if (submission.Study is { } named && !Equals(Name.OfStudy(named).Value, Name.OfStudy(study).Value))
            {
                var mismatch = $"The body names {Text.Quote(named)}, but the URL names {Text.Quote(study)}.";
                return Refusal.Invalid("study", mismatch).ToResult();
            }

            if (submission.Accepted is not null && !context.HasRole(Role.Analyst))
            {
                return DataQuality.OnlyAnalystsAccept.ToResult();
            }

            submission = ScreeningQuery.AddTo(submission with { Study = study }, context.Request);
            var outcome = await commands.SubmitAsync(submission, context.Caller(), sites: context.Sites());
            return outcome.Select(submitted => submitted.Receipt).ToResult();
        });

    private static void Changes<TBody, TAnswer>(
        this RouteHandlerBuilder route, string name, string summary, params QueryParameter[] query)
        where TBody : notnull => route
        .WithQuery(query).Accepts<TBody>(Json).Produces<TAnswer>().ProducesProblem(StatusCodes.Status404NotFound).WithName(name)
        .WithSummary(summary);
}
