using Orleans.Metadata;

namespace Sequential.Grains;

/// <summary>The way in for every write, whether it came by file, HTTP or queue.</summary>
public sealed class StudyCommands(
    IGrainFactory grains, GrainInterfaceTypeResolver interfaces, CriticalValues criticalValues, DatabaseWatch watch,
    ReleaseLevel level, PlatformMetrics metrics)
{
    // Given only the interface, Orleans would read these from its attributes on every call.
    private static readonly GrainType StudyType = GrainType.Create(StudyGrain.TypeName);
    private readonly GrainInterfaceType _studyInterface = interfaces.GetGrainInterfaceType(typeof(IStudyGrain));

    public async Task<Outcome<Registered>> RegisterAsync(
        string study, Registration registration, string by, bool dryRun, CancellationToken cancellation)
    {
        var design = RegistrationRules.Check(study, registration);
        if (design.IsRefused)
        {
            return design.Refusal;
        }

        var solution = await watch.UnlessDownAsync(() => criticalValues.SolveAsync(design.Value, cancellation));
        if (solution.IsRefused)
        {
            return solution.Refusal.Within("design");
        }

        var command = new RegisterStudy(study, registration, solution.Value);
        return await CallAsync(
            study, command, by, dryRun, (grain, call) => grain.Register(study, registration, solution.Value, call));
    }

    /// <summary>Gives a receipt only once the submission is durable.</summary>
    public async Task<Outcome<Submitted>> SubmitAsync(
        Submission submission, string by, bool dryRun = false, SiteLimit? sites = null, ImportPart? import = null)
    {
        var command = new SubmitReports(submission);
        var outcome = sites?.Check(submission) ?? MeantForProtocol(submission) ?? await CallAsync(
            submission.Study, command, by, dryRun, (grain, call) => grain.Submit(submission, call with { Import = import }));
        if (!dryRun && !outcome.IsRefused)
        {
            metrics.Received(outcome.Value);
        }
        else if (!dryRun && outcome.Refusal?.Kind != RefusalKind.Unavailable)
        {
            metrics.Rejected(Math.Max(1, submission.Reports?.Count ?? 0));
        }

        return outcome;
    }

    public Task<Outcome<Study>> ForceLookAsync(string study, string? period, string by) =>
        CallAsync(study, new ForceLook(period), by, dryRun: false, (grain, call) => grain.ForceLook(period, call));

    /// <summary>Releases the study's cycles whose deadline has passed by the clock of the node that holds it.</summary>
    public Task<Outcome<Study>> PassDeadlinesAsync(string study, DateTimeOffset now, string by) =>
        CallAsync(study, new PassDeadlines(now), by, dryRun: false, (grain, call) => grain.PassDeadlines(call));

    public Task<Outcome<Study>> AcceptAsync(string study, Acceptance acceptance, string by) =>
        CallAsync(study, new AcceptExtractions(acceptance), by, dryRun: false, (grain, call) => grain.Accept(acceptance, call));

    public Task<Outcome<Study>> ReviewAsync(string study, Review review, string by) =>
        CallAsync(study, new ReviewSignal(review), by, dryRun: false, (grain, call) => grain.Review(review, call));

    public Task<Outcome<Study>> ReviewChartsAsync(string study, ReviewedCases review, string by) =>
        CallAsync(study, RecordSupplement.Of(review), by, dryRun: false, (grain, call) => grain.ReviewCharts(review, call));

    public Task<Outcome<Study>> CloseAsync(string study, string? reason, string by) =>
        CallAsync(study, new CloseStudy(reason), by, dryRun: false, (grain, call) => grain.Close(reason, call));

    public async Task<Outcome<Corrected>> WithdrawAsync(string study, Withdrawal withdrawal, string by, bool dryRun)
    {
        var outcome = await CallAsync(
            study, new WithdrawReports(withdrawal), by, dryRun, (grain, call) => grain.Withdraw(withdrawal, call));

        // During an upgrade the code would be refused, since an earlier node would pass over it.
        var isUseless = outcome.Value?.Confirmation is not null && await level.AwaitsUpgradeAsync(Release.Third) is not null;
        return isUseless ? outcome.Select(shown => shown with { Confirmation = null }) : outcome;
    }

    public Task<Outcome<Corrected>> AmendAsync(string study, Amendment amendment, string by, bool dryRun) =>
        AmendAsync(study, amendment, by, dryRun, rescaledLimit: null);

    public Task<Outcome<Corrected>> AmendAsync(string study, Amendment amendment, string by, bool dryRun, double? rescaledLimit)
    {
        var command = new AmendStudy(amendment) { RescaledLimit = rescaledLimit };
        return CallAsync(
            study, command, by, dryRun, (grain, call) => grain.Amend(amendment, call with { RescaledLimit = rescaledLimit }));
    }

    /// <summary>A study would pass over what selects one, and so count another's reports.</summary>
    private static Refusal? MeantForProtocol(Submission submission)
    {
        if (submission.Protocol is not null)
        {
            return Refusal.Invalid("protocol", "Name a study or a protocol, and not both.");
        }

        const string Fault = "Only a submission that names a protocol has product, dose, outcome or comparator. "
            + "The number of doses given is 'doses'.";
        return (submission.Reports ?? []).Index()
            .Where(one => (one.Item?.Product ?? one.Item?.Dose ?? one.Item?.Outcome ?? one.Item?.Comparator) is not null)
            .Select(one => Refusal.Invalid([new("", Fault) { Report = one.Index }]))
            .FirstOrDefault();
    }

    /// <summary>Sends a command by its released method, once every node that could get it understands it.</summary>
    private async Task<Outcome<T>> CallAsync<T>(
        string? study, StudyCommand<T> command, string by, bool dryRun, Func<IStudyGrain, Call, Task<Outcome<T>>> send)
        where T : class
    {
        var name = Name.OfStudy(study);
        if (name.IsRefused)
        {
            return name.Refusal;
        }

        var grain = (IStudyGrain)grains.GetGrain(GrainId.Create(StudyType, name.Value.Key), _studyInterface);
        var id = Guid.CreateVersion7();
        try
        {
            var outcome = await watch.UnlessDownAsync(async () =>
                await level.AwaitsUpgradeAsync(command.Level) ?? await Unavailable.RetryAsync(TryAsync));

            // A grain that has no study knows only its key, not the spelling that the caller used.
            return outcome.Refusal?.Kind == RefusalKind.NotFound ? Refusal.UnknownStudy(name.Value.Spelling) : outcome;
        }
        catch (Exception fault) when (Unavailable.For(fault) is { } refusal)
        {
            return refusal;
        }

        async Task<Outcome<T>> TryAsync(bool mayHaveRun)
        {
            // A refusal says that nothing is stored, yet the unanswered try may still be on its way.
            var outcome = await send(grain, new(by, id, dryRun, mayHaveRun));
            return mayHaveRun && outcome.IsRefused ? Unavailable.Cluster : outcome;
        }
    }
}
