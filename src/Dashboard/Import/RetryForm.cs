namespace Sequential.Dashboard;

/// <summary>Tries one rejected message again, or all.</summary>
internal sealed class RetryForm() : PageForm(Address, Role.Analyst)
{
    public const string Address = $"{RejectedPageRoutes.Path}/retry";

    public override IReadOnlyList<FormField> Fields => [];

    public override string Failure => "Nothing was retried.";

    public override Link PageOf(PageRequest request) => new(RejectedPageRoutes.Path);

    public override Task<IResult> ShowAsync(PageRequest request) => RejectedPageRoutes.ShowAsync(request);

    public override async Task<Outcome<FormResult>> StoreAsync(PageRequest request)
    {
        var choice = new RejectedChoice(request.Typed("id") is { } id ? [id] : [], request.Typed("all") is not null);
        var retried =
            await request.Service<RejectedMessages>().RetryAsync(choice, request.Context.Caller(), CancellationToken.None);
        return retried.Select(done => FormResult.GoTo(
            request.Here,
                $"{Wording.Count(done.Accepted, "message")} accepted, and {Display.Whole(done.Rejected)} rejected again."));
    }
}
