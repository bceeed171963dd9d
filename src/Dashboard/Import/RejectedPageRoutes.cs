namespace Sequential.Dashboard;

internal static class RejectedPageRoutes
{
    private const string Path = "/rejected";
    private const int Rows = 50, MostPages = 1_000_000;

    public static void MapRejectedPage(this IEndpointRouteBuilder pages)
    {
        pages.MapGet(Path, (Visit visit, RejectedMessages messages) => ShowAsync(visit, messages, null))
            .Requires(Role.Viewer).WithQuery(QueryParameter.Whole("page", "The page of the list.", 1, MostPages));

        pages.MapPost($"{Path}/retry", async (Visit visit, IFormCollection form, RejectedMessages messages) =>
        {
            var retried = await messages.RetryAsync(Choice(form), visit.Context.Caller(), visit.Context.RequestAborted);
            return await ShowAsync(visit, messages, retried.Select(done =>
                $"{Wording.Count(done.Accepted, "message")} accepted, and {Display.Whole(done.Rejected)} rejected again."));
        }).Requires(Role.Analyst);
    }

    private static RejectedChoice Choice(IFormCollection form) => new([.. form["id"]], form.ContainsKey("all"));

    private static async Task<IResult> ShowAsync(Visit visit, RejectedMessages messages, Outcome<string>? retried)
    {
        var number = retried is null ? visit.Here.PageNumber("page") : 1;
        var page = await messages.ListAsync((number - 1) * Rows, Rows, visit.Context.RequestAborted);
        if (page.Value is { Items: [], Total: > 0 } && number > 1)
        {
            return Results.Redirect(Path);
        }

        visit = visit with { Here = new(Path), Refusal = retried?.Refusal };
        var slice = new Slice(page.Value?.Total ?? 0, Rows, number);
        return await visit.PageAsync("Rejected messages", RejectedView.Of(visit, page, slice, retried?.Value), visit.Status);
    }
}
