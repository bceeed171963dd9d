namespace Sequential.Dashboard;

internal static class DesignPageRoutes
{
    private static readonly QueryParameter[] Query =
        [.. DesignFields.OfDesign.Select(field => QueryParameter.Text(field.Name, field.Label))];

    public static void MapDesignPage(this IEndpointRouteBuilder pages)
    {
        pages.MapGet("/design", ShowAsync).Requires(Role.Viewer);
        pages.MapForm(new CalculationForm());
        pages.MapForm(new RegistrationForm());
    }

    public static async Task<IResult> ShowAsync(PageRequest request)
    {
        var http = request.Context.Request;
        var isBlank = !http.IsWrite() && http.Query.Count == 0;
        if (!http.IsWrite() && QueryParameters.Check(http.Query, [.. Query, PageRequest.SentParameter]) is { } wrongAddress)
        {
            // Leaving out a misspelt option would give the figures of another design.
            return await RefuseAsync(request, wrongAddress with { Problems = [.. wrongAddress.Problems.Select(InAddress)] });
        }

        if (isBlank)
        {
            return await request.PageAsync("Design", DesignPage.Of(request, null));
        }

        var proposal = await Proposal.OfAsync(request, request.Context.RequestAborted);
        return proposal.IsRefused
            ? await RefuseAsync(request, proposal.Refusal)
            : await request.PageAsync("Design", DesignPage.Of(request, proposal.Value));
    }

    private static Problem InAddress(Problem problem) => new("", $"In the address, {problem}");

    private static Task<IResult> RefuseAsync(PageRequest request, Refusal refusal)
    {
        request = request with { Errors = request.Errors ?? new("This design cannot be worked out.", refusal, DesignFields.All) };
        return request.PageAsync("Design", DesignPage.Of(request, null));
    }
}
