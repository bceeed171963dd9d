using Sequential.Contracts;
using Sequential.Surveillance;

namespace Sequential.Grains;

/// <summary>The way in for every write, whether it came by file, HTTP or queue.</summary>
internal sealed class StudyCommands(IGrainFactory grains, CriticalValues criticalValues, PlatformMetrics metrics)
{
    public async Task<Outcome<Registered>> RegisterAsync(
        string study, Registration registration, string by, bool dryRun, CancellationToken cancellation)
    {
        var design = RegistrationRules.Check(study, registration);
        if (design.IsRefused)
        {
            return design.Refusal;
        }

        var solution = await criticalValues.SolveAsync(design.Value, cancellation);
        return solution.IsRefused
            ? solution.Refusal.Within("design")
            : await CallAsync(study, grain => grain.Register(study, registration, solution.Value, dryRun, by));
    }

    /// <summary>Gives a receipt only once the submission is durable.</summary>
    public async Task<Outcome<Submitted>> SubmitAsync(Submission submission, string by, bool dryRun = false)
    {
        var outcome = await CallAsync(submission.Study, grain => grain.Submit(submission, dryRun, by));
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

    public Task<Outcome<Study>> ForceLookAsync(string study, string? period, string by) => CallAsync(study, grain => grain.ForceLook(period, by));

    public Task<Outcome<Study>> ReviewAsync(string study, Review review, string by) => CallAsync(study, grain => grain.Review(review, by));

    public Task<Outcome<Study>> CloseAsync(string study, string? reason, string by) => CallAsync(study, grain => grain.Close(reason, by));

    private async Task<Outcome<T>> CallAsync<T>(string? study, Func<IStudyGrain, Task<Outcome<T>>> call)
        where T : class
    {
        var name = Name.OfStudy(study);
        if (name.IsRefused)
        {
            return name.Refusal;
        }

        try
        {
            // A grain that has no study knows only its key, not the spelling that the caller used.
            var outcome = await call(grains.GetGrain<IStudyGrain>(name.Value.Key));
            return outcome.Refusal?.Kind == RefusalKind.NotFound ? Refusal.UnknownStudy(name.Value.Spelling) : outcome;
        }
        catch (Exception fault) when (Unavailable.For(fault) is { } refusal)
        {
            return refusal;
        }
    }
}
