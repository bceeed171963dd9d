using Microsoft.AspNetCore.Antiforgery;

namespace Sequential.Dashboard;

/// <summary>One request for a page: who asks, for what, and what came of the form that they sent.</summary>
public sealed record PageRequest(HttpContext Context)
{
    internal const string TokenName = "__RequestVerificationToken";

    internal static readonly QueryParameter SentParameter = QueryParameter.Text(Link.SentForm, "The form whose result is shown.");

    /// <summary>The page, with its query. After a refused form, it is the page that held the form.</summary>
    public Link Here { get; init; } = Link.Of(Context.Request).Showing(null);

    /// <summary>Whether the page shows the present, which goes on changing.</summary>
    public bool IsLive { get; init; }

    /// <summary>Names what a live page shows, so that it is not made again until that changes.</summary>
    public string? ETag { get; init; }

    /// <summary>A fault's page has no forms, since their tokens may need the database that has just failed.</summary>
    public bool HasForms { get; init; } = true;

    public string? Caller => Context.User.Identity?.Name;

    /// <summary>What was typed, by the field's name.</summary>
    internal IReadOnlyDictionary<string, string> Values { get; init; } = new Dictionary<string, string>();

    /// <summary>Why the form, or the query, was refused.</summary>
    internal FieldErrors? Errors { get; init; }

    /// <summary>The caller's form whose dry run or result the address names.</summary>
    internal SentForm? Sent { get; private init; }

    internal string? Token => Service<IAntiforgery>().GetAndStoreTokens(Context).RequestToken;

    /// <summary>Lets a route take this as a parameter.</summary>
    public static async ValueTask<PageRequest?> BindAsync(HttpContext context)
    {
        var request = new PageRequest(context);
        if (request.Caller is not { } caller || !Guid.TryParse(context.Request.Query[Link.SentForm], out var id))
        {
            return request;
        }

        var sent = await request.Service<SentForms>().FindAsync(id, caller);
        return request with { Sent = sent, Values = (sent?.Result ?? sent?.DryRun)?.Values ?? [] };
    }

    internal T Service<T>()
        where T : notnull => Context.RequestServices.GetRequiredService<T>();

    internal bool May(Role role) => Context.User.Has(role);

    /// <summary>A field of the form, or else of the query. Null if it is blank.</summary>
    internal string? Typed(string name)
    {
        var text = Values.GetValueOrDefault(name) ?? Here[name];
        return string.IsNullOrWhiteSpace(text) ? null : text.ReplaceLineEndings("\n");
    }

    internal string? Typed(FormField field) => Typed(field.Name);

    internal bool IsTicked(FormField field) => Typed(field) is not null;

    internal string[] Lines(FormField field) =>
        Typed(field)?.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];

    /// <summary>A field that the user has emptied stays empty.</summary>
    internal string? Shown(FormField field) => Values.ContainsKey(field.Name) ? Typed(field) : Typed(field) ?? field.Initial;

    /// <summary>Whether any of these fields was changed, or is named by an error.</summary>
    internal bool Uses(IEnumerable<FormField> fields) =>
        fields.Any(field => Shown(field) != field.Initial || Errors?.Concerns(field) == true);

    /// <summary>Checks the query. A wrong parameter is marked in its field and left out, and the page is still shown.</summary>
    internal PageRequest Checked(QueryParameter[] parameters, params IReadOnlyList<FormField> fields)
    {
        if (Context.Request.IsWrite())
        {
            return this;
        }

        var refusal = QueryParameters.Check(Context.Request.Query, [.. parameters, SentParameter]);
        return refusal is null ? this : Without(refusal, fields);
    }

    /// <summary>The same page without the parameters that a refusal names. Their fields keep what was typed.</summary>
    internal PageRequest Without(Refusal refusal, IReadOnlyList<FormField> fields)
    {
        var here = Here;
        var values = Values.ToDictionary();
        List<Problem> problems = [.. Errors?.Refusal.Problems ?? []];
        foreach (var problem in refusal.Problems)
        {
            values[problem.Field] = Typed(problem.Field) ?? "";
            here = here.With(problem.Field, null);
            var isOfAddress = problem.Field.Length > 0 && !fields.Any(field => field.Has(problem));
            problems.Add(isOfAddress ? new("", $"In the address, {problem}") : problem);
        }

        var errors =
            new FieldErrors("The page is shown without what is wrong here.", refusal with { Problems = problems }, fields);
        return this with { Here = here, Values = values, Errors = errors };
    }
}
