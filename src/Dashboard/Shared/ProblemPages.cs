using Microsoft.AspNetCore.Antiforgery;

namespace Sequential.Dashboard;

/// <summary>Shows a browser every refusal and fault outside the API as a page.</summary>
internal sealed class ProblemPages : IProblemDetailsWriter
{
    public bool CanWrite(ProblemDetailsContext context) => !context.HttpContext.Request.IsForPrograms()
        && context.HttpContext.Request.Headers.Accept.ToString().Contains("text/html", StringComparison.OrdinalIgnoreCase);

    public async ValueTask WriteAsync(ProblemDetailsContext context)
    {
        var http = context.HttpContext;
        var status = http.Response.StatusCode;
        var request = new PageRequest(http) { HasForms = status < StatusCodes.Status500InternalServerError };
        if (status == StatusCodes.Status403Forbidden && http.Request.Path == "/" && request.May(Role.Submitter))
        {
            // A submitter cannot read, so its front page is the import.
            http.Response.Redirect("/import");
            return;
        }

        var (title, detail) = InWords(context);
        var page = await request.PageAsync(title, Parts.Failure(title, detail), status);
        await page.ExecuteAsync(http);
    }

    private static (string Title, string Detail) InWords(ProblemDetailsContext context)
    {
        if (context.HttpContext.Features.Get<IAntiforgeryValidationFeature>() is { IsValid: false } token)
        {
            return FormFault(token.Error?.GetBaseException());
        }

        if (context.ProblemDetails.Detail is { } said)
        {
            return (context.ProblemDetails.Title ?? "Something went wrong", said);
        }

        return context.HttpContext.Response.StatusCode is StatusCodes.Status404NotFound or StatusCodes.Status405MethodNotAllowed
            ? ("Not found", "There is no such page.")
            : ("The request is not valid", "Go back, load the page again, and try once more.");
    }

    private static (string Title, string Detail) FormFault(Exception? cause) =>
        cause is InvalidDataException or BadHttpRequestException { StatusCode: StatusCodes.Status413PayloadTooLarge }
            ? ("The form is too large", $"Nothing was changed. {SpooledFile.TooLarge} Other forms take 1 MiB.")
            : ("The form has expired", "Nothing was changed. Go back, load the page again, and send the form once more.");
}
