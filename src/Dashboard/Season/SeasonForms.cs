namespace Sequential.Dashboard;

/// <summary>A form of a season's page. It changes many studies, and sending it again finishes what was cut off.</summary>
internal abstract class SeasonForm(string path) : PageForm(path, Role.Analyst)
{
    public override string Failure => "This did not go through.";

    public override Link PageOf(PageRequest request) => Link.Season(request.Protocol());

    public override Task<IResult> ShowAsync(PageRequest request) => SeasonPageRoutes.ShowAsync(request);

    public override async Task<Outcome<FormResult>> StoreAsync(PageRequest request)
    {
        var season = await request.Service<SeasonReader>().ReadAsync(request.Protocol(), CancellationToken.None);
        return season.IsRefused
            ? season.Refusal
            : (await ChangeAsync(request, season.Value)).Select(notice => FormResult.GoTo(request.Here, notice));
    }

    /// <returns>What was done, in words.</returns>
    protected abstract Task<Outcome<string>> ChangeAsync(PageRequest request, RunningSeason season);
}

/// <summary>Tests a cycle without the sites that it waits for.</summary>
internal sealed class ReleaseForm() : SeasonForm(Address)
{
    public const string Address = "/season/release";

    /// <summary>The cycle that the page showed, so that a page which is out of date cannot release the next one.</summary>
    public const string Cycle = "cycle";

    public static readonly FormField Sure =
        new("sureToRelease", "I have not chosen this moment by looking at the counts.", FieldKind.Tick) { IsRequired = true };

    public override IReadOnlyList<FormField> Fields => [Sure];

    protected override async Task<Outcome<string>> ChangeAsync(PageRequest request, RunningSeason season)
    {
        if (!request.IsTicked(Sure))
        {
            return Refusal.Invalid(Sure.Name, "Tick this to release the cycle.");
        }

        if (request.Typed(Cycle) is not { } cycle || cycle != season.Standing.Waiting?.End.InWords())
        {
            return Refusal.Conflict("", "That cycle is no longer waiting, so there is nothing to release.");
        }

        var released = await request.Service<NetworkCycles>()
            .ReleaseAsync(season.Stored.Season, cycle, request.Context.Caller(), CancellationToken.None);
        return released.Select(done =>
            $"The cycle that ends on {cycle} is released in {Wording.Count(done.Studies.Count, "study", "studies")}, "
            + $"with {Wording.Count(done.Signals, "new signal")}.");
    }
}

/// <summary>Lets a flagged extraction stand.</summary>
internal sealed class AcceptanceForm() : SeasonForm(Address)
{
    public const string Address = "/season/accept";

    /// <summary>Studies that are changed together share their commits.</summary>
    private const int AtOnce = 32;

    /// <summary>Each choice is a cycle's last day, a space and a site.</summary>
    public static readonly FormField Extraction = FormField.Choice("extraction", "The extraction");

    public static readonly FormField Reason =
        new("whyAccepted", "Why it is right", FieldKind.Lines) { IsRequired = true, OtherNames = ["reason"] };

    public override IReadOnlyList<FormField> Fields => [Extraction, Reason];

    public static string ChoiceOf(QualityFlag flag) => $"{flag.Cycle.InWords()} {flag.Site}";

    protected override async Task<Outcome<string>> ChangeAsync(PageRequest request, RunningSeason season)
    {
        if (season.Standing.Flags.FirstOrDefault(
            one => ChoiceOf(one) == request.Typed(Extraction)) is not { Site: { } site } flag)
        {
            return Refusal.Conflict("", "That extraction is no longer flagged, so there is nothing to accept.");
        }

        if (CorrectionRules.ReasonFaults(request.Typed(Reason)).ToList() is [_, ..] faults)
        {
            return Refusal.Invalid(faults);
        }

        var commands = request.Service<StudyCommands>();
        var acceptance = new Acceptance([site], request.Typed(Reason) ?? "");
        var flagged = season.Studies.Where(study => study.Status != StudyStatus.Closed
            && (study.SiteChanges ?? []).Any(change => change.Site == site && change.Cycle == flag.Cycle));
        foreach (var some in flagged.Chunk(AtOnce))
        {
            var answers = await Task.WhenAll(some.Select(study =>
                commands.AcceptAsync(study.Name, acceptance, request.Context.Caller())));
            if (Array.Find(answers, answer => answer.Refusal is { Kind: not RefusalKind.Conflict })?.Refusal is { } refusal)
            {
                return refusal;
            }
        }

        return $"The extraction of {Text.Quote(site)} is accepted.";
    }
}

internal sealed class SeasonClosingForm() : SeasonForm(Address)
{
    public const string Address = "/season/close";

    public static readonly FormField Sure =
        ClosingForm.Sure with { Label = "I understand that all its studies will refuse reports, for good." };

    public override IReadOnlyList<FormField> Fields => [ClosingForm.Reason, Sure];

    protected override async Task<Outcome<string>> ChangeAsync(PageRequest request, RunningSeason season)
    {
        if (!request.IsTicked(Sure))
        {
            return Refusal.Invalid(Sure.Name, "Tick this to close the season.");
        }

        var closed = await request.Service<ProtocolRegistration>()
            .CloseAsync(
                season.Protocol.Name, request.Typed(ClosingForm.Reason), request.Context.Caller(), CancellationToken.None);
        return closed.Select(_ => "The season is closed.");
    }
}
