using Microsoft.AspNetCore.Mvc;

namespace Sequential.Web;

/// <summary>Turns outcomes into responses, and refusals into RFC 9457 problem details.</summary>
public static class Answers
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
}
