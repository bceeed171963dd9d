namespace Sequential.Dashboard;

/// <summary>A form of a study's page that is stored at once, and leads back to that page.</summary>
internal abstract class StudyForm(string path, string notice) : PageForm(path, Role.Analyst)
{
    public override string Failure => "Nothing was changed.";

    public override Link PageOf(PageRequest request) => Link.Study(request.Study());

    public override Task<IResult> ShowAsync(PageRequest request) => StudyPageRoutes.ShowAsync(request);

    public override async Task<Outcome<FormResult>> StoreAsync(PageRequest request) =>
        (await ChangeAsync(request, request.Service<StudyCommands>())).Select(_ => FormResult.GoTo(request.Here, notice));

    protected abstract Task<Outcome<Study>> ChangeAsync(PageRequest request, StudyCommands commands);
}

internal sealed class ReviewForm() : StudyForm(Address, "The review is recorded.")
{
    public const string Address = "/study/review";

    public static readonly FormField Finding = FormField.Choice<ReviewStatus>("status", "Finding");
    public static readonly FormField Note = new("note", "Note", FieldKind.Lines);

    public override IReadOnlyList<FormField> Fields => [Finding, Note];

    protected override async Task<Outcome<Study>> ChangeAsync(PageRequest request, StudyCommands commands)
    {
        if (Words.Parse<ReviewStatus>(request.Typed(Finding)) is not { } status)
        {
            return Refusal.Invalid(Finding.Name, Words.Fault<ReviewStatus>());
        }

        var review = new Review { Status = status, Note = request.Typed(Note) };
        return await commands.ReviewAsync(request.Study(), review, request.Context.Caller());
    }
}

internal sealed class ForcedLookForm() : StudyForm(Address, "The look is taken.")
{
    public const string Address = "/study/look";

    public static readonly FormField Through = FormField.Choice("period", "Test what is held up to");

    public override IReadOnlyList<FormField> Fields => [Through];

    protected override Task<Outcome<Study>> ChangeAsync(PageRequest request, StudyCommands commands) =>
        commands.ForceLookAsync(request.Study(), request.Typed(Through) ?? "", request.Context.Caller());
}

internal sealed class ClosingForm() : StudyForm(Address, "The study is closed.")
{
    public const string Address = "/study/close";

    public static readonly FormField Reason = new("reason", "Reason", FieldKind.Lines) { IsRequired = true };

    public static readonly FormField Sure =
        new("sure", "I understand that it will refuse all reports, for good.", FieldKind.Tick) { IsRequired = true };

    public override IReadOnlyList<FormField> Fields => [Reason, Sure];

    protected override async Task<Outcome<Study>> ChangeAsync(PageRequest request, StudyCommands commands) =>
        request.IsTicked(Sure)
            ? await commands.CloseAsync(request.Study(), request.Typed(Reason), request.Context.Caller())
            : Refusal.Invalid(Sure.Name, "Tick this to close the study.");
}
