using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.Http.Extensions;

namespace Sequential.Silo;

internal static class SignInRoutes
{
    private const string NotStored = "not-stored";

    public static void MapSignIn(this IEndpointRouteBuilder pages)
    {
        var open = pages.MapGroup("").ExcludeFromDescription().AllowAnonymous();
        open.MapGet(Callers.SignInPath, (PageRequest request, Sessions sessions) => request.Caller == Callers.Local
            ? Task.FromResult(Results.Redirect("/"))
            : ShowAsync(request, sessions, FaultOf(request.Here["error"])));

        open.MapPost(Callers.SignInPath, async (PageRequest request, IFormCollection form, Sessions sessions) =>
            await AnswerAsync(
                request, sessions, await sessions.SignInWithKeyAsync(request.Context, form["key"], request.Here["returnUrl"])));

        // A link, not a form, since the content security policy lets no form lead to another site.
        open.MapGet(Callers.ProviderSignInPath, async (PageRequest request, Sessions sessions) =>
            await AnswerAsync(request, sessions, await sessions.SignInWithOidcAsync(request.Context, request.Here["returnUrl"])));

        open.MapPost("/sign-out", SignOutAsync).WithMetadata(new RequireAntiforgeryTokenAttribute());
    }

    /// <summary>
    /// Where a caller without a session is sent. A form leads back to its page, with word that it was not stored.
    /// </summary>
    public static string AddressFor(HttpRequest request)
    {
        if (!request.IsWrite())
        {
            return Callers.SignInPath + QueryString.Create("returnUrl", request.GetEncodedPathAndQuery());
        }

        var page = Uri.TryCreate(request.Headers.Referer, UriKind.Absolute, out var referrer) ? referrer.PathAndQuery : "/";
        return Callers.SignInPath + QueryString.Create("error", NotStored).Add("returnUrl", Sessions.LocalUrl(page));
    }

    /// <summary>Whoever has signed out in another tab has no valid token, and needs none.</summary>
    private static async Task<IResult> SignOutAsync(PageRequest request)
    {
        if (request.Caller is null)
        {
            return Results.Redirect(Callers.SignInPath);
        }

        if (request.Context.Features.Get<IAntiforgeryValidationFeature>() is not { IsValid: true })
        {
            return Results.BadRequest();
        }

        await Sessions.SignOutAsync(request.Context);
        return Results.Empty;
    }

    private static string? FaultOf(string? error) => error switch
    {
        null => null,
        NotStored => "Your session had ended, so the form that you sent was not stored. Sign in, and send it again.",
        "no-role" => "Your account has no role in Sequential. Ask whoever manages your identity provider for one.",
        _ => "The identity provider did not sign you in. Try again.",
    };

    private static Task<IResult> AnswerAsync(PageRequest request, Sessions sessions, Denial? denial) =>
        denial is null ? Task.FromResult(Results.Empty) : ShowAsync(request, sessions, denial.Message, denial.Status);

    private static Task<IResult> ShowAsync(PageRequest request, Sessions sessions, string? fault, int? status = null) =>
        request.PageAsync("Sign in", SignInPage.Of(request, sessions.OffersOidc, fault), status);
}
