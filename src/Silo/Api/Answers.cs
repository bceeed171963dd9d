using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Diagnostics;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Sequential.Contracts;
using Sequential.Grains;

namespace Sequential.Silo;

/// <summary>Turns outcomes into responses, and every kind of failure into RFC 9457 problem details.</summary>
internal static class Answers
{
    private const int ProblemsInDetail = 5;

    public static IResult ToResult<T>(this Outcome<T> outcome)
        where T : class => outcome.IsRefused ? outcome.Refusal.ToResult() : TypedResults.Ok(outcome.Value);

    public static async Task<IResult> ToResult<T>(this Task<Outcome<T>> outcome)
        where T : class => (await outcome).ToResult();

    public static IResult ToResult(this Refusal refusal) => TypedResults.Problem(refusal.ToDetails());

    /// <summary><c>errors</c> is the map that ASP.NET Core's clients know; <c>problems</c> adds lines and columns.</summary>
    public static ProblemDetails ToDetails(this Refusal refusal)
    {
        var (status, title) = refusal.Kind switch
        {
            RefusalKind.Invalid => (StatusCodes.Status400BadRequest, "The input is not valid"),
            RefusalKind.Forbidden => (StatusCodes.Status403Forbidden, "Not allowed"),
            RefusalKind.NotFound => (StatusCodes.Status404NotFound, "Not found"),
            RefusalKind.Conflict => (StatusCodes.Status409Conflict, "The request conflicts with what is stored"),
            RefusalKind.TooLarge => (StatusCodes.Status413PayloadTooLarge, "The input is too large"),
            RefusalKind.Unavailable => (StatusCodes.Status503ServiceUnavailable, "Try again"),
            _ => (StatusCodes.Status500InternalServerError, "The study's log cannot be read"),
        };
        var problems = refusal.Problems.Take(10_000).ToList();
        var more = refusal.Problems.Count - ProblemsInDetail;
        return new()
        {
            Status = status,
            Title = title,
            Detail = string.Join(' ', problems.Take(ProblemsInDetail)) + (more > 0 ? $" And {more} more." : ""),
            Extensions =
            {
                ["errors"] = problems.GroupBy(problem => problem.Path, problem => problem.Message)
                    .ToDictionary(field => field.Key, field => field.Distinct().Take(ProblemsInDetail)),
                ["problems"] = problems,
            },
        };
    }

    public static void UseProblemAnswers(this WebApplication app)
    {
        app.Use((context, next) =>
        {
            context.Response.OnStarting(AddRetryAfter, context.Response);
            return next(context);
        });
        app.UseExceptionHandler(new ExceptionHandlerOptions
        {
            SuppressDiagnosticsCallback = failure => Expected(failure.Exception) is not null,
            ExceptionHandler = context => (Expected(context.Features.Get<IExceptionHandlerFeature>()?.Error)?.ToResult()
                ?? TypedResults.Problem("The server met a fault of its own. Its log has the details.")).ExecuteAsync(context),
        });
        app.UseStatusCodePages();
    }

    /// <summary>Says what to do about the statuses that ASP.NET Core gives by itself.</summary>
    public static void Explain(ProblemDetailsContext context) =>
        context.ProblemDetails.Detail ??= context.ProblemDetails.Status switch
        {
            StatusCodes.Status404NotFound =>
                "There is no such route. /openapi/v1.json lists them. Write a '/' in a study's name as %2F.",
            StatusCodes.Status415UnsupportedMediaType => "Send JSON, with the header Content-Type: application/json.",
            _ => null,
        };

    private static Refusal? Expected(Exception? fault) => fault switch
    {
        null => null,
        BadHttpRequestException { StatusCode: StatusCodes.Status413PayloadTooLarge } => Refusal.TooLarge("", fault.Message),
        BadHttpRequestException => Refusal.Invalid("", fault.Message),
        _ => Unavailable.For(fault),
    };

    private static Task AddRetryAfter(object state)
    {
        if (state is HttpResponse { StatusCode: StatusCodes.Status503ServiceUnavailable, Headers.RetryAfter.Count: 0 } response)
        {
            response.Headers.RetryAfter = "2";
        }

        return Task.CompletedTask;
    }
}
