namespace Sequential.Silo;

internal static class SignInRoutes
{
    public static void MapSignIn(this IEndpointRouteBuilder pages)
    {
        var open = pages.MapGroup("").ExcludeFromDescription().AllowAnonymous();
        open.MapGet(Callers.SignInPath, (Visit visit, Sessions sessions) => visit.Caller == Callers.Local
            ? Task.FromResult(Results.Redirect("/"))
            : ShowAsync(visit, sessions, FaultOf(visit.Here["error"])));

        open.MapPost(Callers.SignInPath, async (Visit visit, IFormCollection form, Sessions sessions) => await AnswerAsync(
            visit, sessions, await sessions.SignInWithKeyAsync(visit.Context, form["key"], visit.Here["returnUrl"])));

        // A link, not a form, since the content security policy lets no form lead to another site.
        open.MapGet(Callers.ProviderSignInPath, async (Visit visit, Sessions sessions) =>
            await AnswerAsync(visit, sessions, await sessions.SignInWithOidcAsync(visit.Context, visit.Here["returnUrl"])));

        // Taking the form is what demands its antiforgery token.
        open.MapPost("/sign-out", (HttpContext context, IFormCollection _) => Sessions.SignOutAsync(context));
    }

    private static string? FaultOf(string? error) => error switch
    {
        null => null,
        "no-role" => "Your account has no role in Sequential. Ask whoever manages your identity provider for one.",
        _ => "The identity provider did not sign you in. Try again.",
    };

    private static Task<IResult> AnswerAsync(Visit visit, Sessions sessions, Denial? denial) =>
        denial is null ? Task.FromResult(Results.Empty) : ShowAsync(visit, sessions, denial.Message, denial.Status);

    private static Task<IResult> ShowAsync(Visit visit, Sessions sessions, string? fault, int? status = null) =>
        visit.PageAsync("Sign in", SignInPage.Of(visit, sessions.OffersOidc, fault), status);
}
