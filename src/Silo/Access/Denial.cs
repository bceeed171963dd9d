using System.Globalization;

namespace Sequential.Silo;

/// <summary>Why a caller is turned away. Never thrown: ASP.NET Core carries a failed authentication as an exception.</summary>
/// <remarks>No message repeats what the caller sent as a credential.</remarks>
internal sealed class Denial(int status, string title, string message, int? retryAfterSeconds = null) : Exception(message)
{
    public int Status => status;

    public static Denial Unauthorized(string message) =>
        new(StatusCodes.Status401Unauthorized, "Credentials are needed", message);

    public static Denial Forbidden(string message) => new(StatusCodes.Status403Forbidden, "Not allowed", message);

    public static Denial TooMany(string message, int retryAfterSeconds) =>
        new(StatusCodes.Status429TooManyRequests, "Too many requests", message, retryAfterSeconds);

    public static Denial IssuerUnavailable() =>
        new(StatusCodes.Status503ServiceUnavailable, "Try again", "The identity provider cannot be reached. Try again shortly.");

    public Task WriteAsync(HttpContext context)
    {
        if (status == StatusCodes.Status401Unauthorized)
        {
            context.Response.Headers.WWWAuthenticate = "Bearer";
        }

        context.Response.Headers.RetryAfter = retryAfterSeconds?.ToString(CultureInfo.InvariantCulture);
        return TypedResults.Problem(Message, statusCode: status, title: title).ExecuteAsync(context);
    }
}
