using Microsoft.AspNetCore.Diagnostics;

namespace Sequential.Silo;

/// <summary>Answers exceptions and bare status codes with problem details too.</summary>
internal static class Failures
{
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
