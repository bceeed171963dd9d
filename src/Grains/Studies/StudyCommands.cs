using Orleans.Metadata;
using Sequential.Contracts;
using Sequential.Surveillance;

namespace Sequential.Grains;

/// <summary>The way in for every write, whether it came by file, HTTP or queue.</summary>
internal sealed class StudyCommands(
    IGrainFactory grains, GrainInterfaceTypeResolver interfaces, CriticalValues criticalValues, EventLog log,
    DatabaseWatch watch, TimeProvider clock, PlatformMetrics metrics)
{
    /// <summary>Events are timed by the clock of the study's silo, which may be behind this one's.</summary>
    private static readonly TimeSpan ClockSlack = TimeSpan.FromMilliseconds(250);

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
        return solution.IsRefused
            ? solution.Refusal.Within("design")
            : await CallAsync(
                study,
                grain => grain.Register(study, registration, solution.Value, dryRun, by),
                async (answer, sent) =>
                    dryRun || answer.Created || answer.Edited || !await MayHaveWrittenAsync(sent, by, id: null));
    }

    /// <summary>Gives a receipt only once the submission is durable.</summary>
    public async Task<Outcome<Submitted>> SubmitAsync(
        Submission submission, string by, bool dryRun = false, SiteLimit? sites = null)
    {
        var outcome = sites?.Check(submission) ?? await CallAsync(
            submission.Study,
            grain => grain.Submit(submission, dryRun, by),
            async (answer, sent) => dryRun || answer.Receipt.Added + answer.Receipt.Revised > 0
                || !await MayHaveWrittenAsync(sent, by, submission.Id));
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

    /// <summary>Never repeated in doubt: a second call would force the next period's look.</summary>
    public Task<Outcome<Study>> ForceLookAsync(string study, string? period, string by) =>
        CallAsync(study, grain => grain.ForceLook(period, by), standsInDoubt: null);

    public Task<Outcome<Study>> ReviewAsync(string study, Review review, string by) =>
        CallAsync(study, grain => grain.Review(review, by), (_, _) => Task.FromResult(true));

    public Task<Outcome<Study>> CloseAsync(string study, string? reason, string by) =>
        CallAsync(study, grain => grain.Close(reason, by), (_, _) => Task.FromResult(true));

    /// <param name="study">The study's name, as the caller spelled it.</param>
    /// <param name="call">The command.</param>
    /// <param name="standsInDoubt">
    /// Whether a repeat's answer is true although the first try may have run. "Duplicate" is not, of a submission sent once: the
    /// caller is then told to send it again, and so knows why. Null if the command must not be repeated.
    /// </param>
    private async Task<Outcome<T>> CallAsync<T>(
        string? study, Func<IStudyGrain, Task<Outcome<T>>> call, Func<T, Sent, Task<bool>>? standsInDoubt)
        where T : class
    {
        var name = Name.OfStudy(study);
        if (name.IsRefused)
        {
            return name.Refusal;
        }

        var sent = new Sent(name.Value.Key, clock.GetUtcNow());
        try
        {
            // A grain that has no study knows only its key, not the spelling that the caller used.
            var outcome = await watch.UnlessDownAsync(() => Unavailable.RetryAsync(TryAsync));
            return outcome.Refusal?.Kind == RefusalKind.NotFound ? Refusal.UnknownStudy(name.Value.Spelling) : outcome;
        }
        catch (Exception fault) when (Unavailable.For(fault) is { } refusal)
        {
            return refusal;
        }

        async Task<Outcome<T>> TryAsync(bool inDoubt)
        {
            var grain = (IStudyGrain)grains.GetGrain(GrainId.Create(StudyType, sent.Key), _studyInterface);
            if (!inDoubt)
            {
                return await call(grain);
            }

            // Nor does a refusal stand, since it would say that nothing was stored.
            return standsInDoubt is not null && await call(grain) is { Value: { } answer } && await standsInDoubt(answer, sent)
                ? answer
                : Unavailable.Cluster;
        }
    }

    private ValueTask<bool> MayHaveWrittenAsync(Sent sent, string by, string? id) =>
        log.HasWrittenAsync(sent.Key, sent.At - ClockSlack, by, id);

    private sealed record Sent(string Key, DateTimeOffset At);
}
