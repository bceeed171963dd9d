using Microsoft.AspNetCore.Components;

namespace Sequential.Dashboard;

/// <summary>
/// A form that changes something. <see cref="FormRoutes"/> sees that it does so once, however often it is sent.
/// </summary>
internal abstract class PageForm(string path, Role needs)
{
    public string Path => path;

    public Role Needs => needs;

    public abstract IReadOnlyList<FormField> Fields { get; }

    /// <summary>What to say when it is refused.</summary>
    public abstract string Failure { get; }

    /// <summary>The address of the page that holds the form.</summary>
    public abstract Link PageOf(PageRequest request);

    /// <summary>Shows that page again, with what was typed.</summary>
    public abstract Task<IResult> ShowAsync(PageRequest request);

    /// <summary>It takes no cancellation: a second click makes the browser abandon the first, which must still finish.</summary>
    public abstract Task<Outcome<FormResult>> StoreAsync(PageRequest request);
}

/// <summary>A form whose change cannot be taken back. It leads to a dry run, and is stored when that is confirmed.</summary>
internal abstract class ConfirmedForm(string path, Role needs) : PageForm(path, needs)
{
    /// <summary>What is confirmed, as in "the import".</summary>
    public abstract string Subject { get; }

    public abstract Task<Outcome<DryRun>> CheckAsync(PageRequest request, CancellationToken cancellation);

    public virtual Task CancelAsync(PageRequest request) => Task.CompletedTask;
}

/// <summary>What a form would do.</summary>
internal sealed record DryRun(string Title, RenderFragment Content)
{
    /// <summary>Values that the confirmation gets beside those that were typed.</summary>
    public Dictionary<string, string> Held { get; init; } = [];
}

/// <summary>What a form did: a notice on the page that it leads to, or else a page of its own.</summary>
internal sealed record FormResult
{
    public Link? Next { get; private init; }

    public string? Notice { get; private init; }

    public string? Title { get; private init; }

    public RenderFragment? Content { get; private init; }

    /// <summary>Values with which the next page fills its fields.</summary>
    public Dictionary<string, string> Kept { get; init; } = [];

    public static FormResult GoTo(Link next, string? notice) => new() { Next = next, Notice = notice };

    public static FormResult Page(string title, string notice, RenderFragment content) =>
        new() { Title = title, Notice = notice, Content = content };
}
