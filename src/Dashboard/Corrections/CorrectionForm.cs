using Microsoft.AspNetCore.Components;

namespace Sequential.Dashboard;

/// <summary>What a correction did or would do, and the code that holds a confirmation to that.</summary>
internal sealed record ShownCorrection(RenderFragment Content, string? Confirmation)
{
    public static ShownCorrection Of(Corrected corrected) => new(CorrectionView.Of(corrected), corrected.Confirmation);

    public static ShownCorrection Of(CorrectedStudies corrected) => new(CorrectionView.Of(corrected), corrected.Confirmation);
}

/// <summary>A withdrawal or an amendment. It is refused if it would no longer do what its dry run showed.</summary>
internal abstract class CorrectionForm(string path) : ConfirmedForm(path, Role.Analyst)
{
    private const string Confirmation = "confirmation";

    public override string Failure => "Nothing was changed.";

    public override string Subject => "the correction";

    protected abstract FormField Reason { get; }

    public override Link PageOf(PageRequest request) => Link.Study(request.Study());

    public override Task<IResult> ShowAsync(PageRequest request) => StudyPageRoutes.ShowAsync(request);

    public override async Task<Outcome<DryRun>> CheckAsync(PageRequest request, CancellationToken cancellation) =>
        (await CorrectAsync(request, new(request.Context.Caller(), DryRun: true), null, cancellation)).Select(shown =>
            new DryRun("Dry run of a correction", CorrectionView.DryRun(request.Typed(Reason), shown.Content))
            {
                Held = { [Confirmation] = shown.Confirmation ?? "" },
            });

    public override async Task<Outcome<FormResult>> StoreAsync(PageRequest request)
    {
        var how = new Correcting(request.Context.Caller(), DryRun: false);
        return (await CorrectAsync(request, how, request.Typed(Confirmation), CancellationToken.None)).Select(shown =>
            FormResult.Page("Corrected", "The correction is stored.", CorrectionView.Done(request.Here["name"], shown.Content)));
    }

    protected static FormField ReasonField(string name) =>
        new(name, "Why, for the record", FieldKind.Lines) { IsRequired = true, OtherNames = ["reason"] };

    protected abstract Task<Outcome<ShownCorrection>> CorrectAsync(
        PageRequest request, Correcting how, string? confirmation, CancellationToken cancellation);
}
