using Microsoft.AspNetCore.Antiforgery;

namespace Sequential.Dashboard;

/// <summary>One request for a page: who asks, for what, and what came of the form that they sent.</summary>
public sealed record Visit(HttpContext Context)
{
    /// <summary>The page, with its query. After a refused form, it is the page that held the form.</summary>
    public Link Here { get; init; } = Link.Of(Context.Request);

    /// <summary>Why the form was refused.</summary>
    public Refusal? Refusal { get; init; }

    /// <summary>What was typed, to be shown again.</summary>
    public IFormCollection Form { get; init; } = FormCollection.Empty;

    /// <summary>Whether the page shows the present, which goes on changing.</summary>
    public bool IsLive { get; init; }

    /// <summary>Names what a live page shows, so that it is not made again until that changes.</summary>
    public string? ETag { get; init; }

    /// <summary>An error page has no forms, since their tokens may need the database that has just failed.</summary>
    public bool HasForms { get; init; } = true;

    public int? Status => Refusal?.ToDetails().Status;

    public string? Caller => Context.User.Identity?.Name;

    public AntiforgeryTokenSet Tokens => Context.RequestServices.GetRequiredService<IAntiforgery>().GetAndStoreTokens(Context);

    /// <summary>Lets a route take a visit as a parameter.</summary>
    public static ValueTask<Visit?> BindAsync(HttpContext context) => new(new Visit(context));

    internal bool May(Role role) => Context.User.Has(role);

    /// <summary>A field of the form, or of the query if there is none. Null if it is blank.</summary>
    internal string? Typed(string name) =>
        (Form.TryGetValue(name, out var sent) ? sent.ToString() : Here[name]) is { } text && !string.IsNullOrWhiteSpace(text)
            ? text.ReplaceLineEndings("\n")
            : null;

    internal string[] Lines(string name) =>
        Typed(name)?.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];

    internal bool IsWrong(string field) => Refusal?.Problems.Any(problem => problem.Field == field) == true;
}
