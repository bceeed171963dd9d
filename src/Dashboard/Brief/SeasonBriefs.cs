namespace Sequential.Dashboard;

/// <summary>Gathers the figures of a server's seasons. Only a study that has signalled needs its log read.</summary>
public sealed class SeasonBriefs(StudyLists lists, StudyReader reader, Discoveries discoveries, TimeProvider clock)
{
    public async Task<SeasonStanding> StandingAsync(Season season, CancellationToken cancellation) =>
        SeasonStanding.Of(season.Protocol.Name, await ListAsync(season, cancellation));

    public async Task<Outcome<SeasonFigures>> FiguresAsync(Season season, CancellationToken cancellation)
    {
        var listed = await ListAsync(season, cancellation);
        List<Study> studies = [];
        List<Reviewer> reviewers = [];
        foreach (var family in listed.GroupBy(study => study.Family ?? ""))
        {
            var assessed = await discoveries.AssessAsync(family.Key, asOf: null, cancellation);
            if (assessed.IsRefused)
            {
                return assessed.Refusal;
            }

            var quiet = new FigureRequest { Assessment = assessed.Value, WithPValue = false, Now = clock.GetUtcNow() };
            studies.AddRange(family.Where(study => study.Signal is null).Select(study => Readings.Fill(study, quiet)));
            foreach (var study in family.Where(study => study.Signal is not null))
            {
                var signal = await ReadAsync(study, assessed.Value, cancellation);
                if (signal.IsRefused)
                {
                    return signal.Refusal;
                }

                studies.Add(signal.Value.Study);
                reviewers.AddRange(signal.Value.Reviewer is { } reviewer ? [reviewer] : []);
            }
        }

        return SeasonFigures.Of(season, studies) with { Reviewers = reviewers };
    }

    private static Reviewer? ReviewerOf(StudyHistory history)
    {
        var steps = history.Steps.ToList();
        var review = steps.FindLastIndex(step => step.Fact is SignalReviewed);
        if (review < 0)
        {
            return null;
        }

        var looksSince = steps.Skip(review).Count(step => step.Fact is LookTaken);
        return new(history.State.Registration.Study, steps[review].Cause.By, steps[review].Cause.At, IsRecent: looksSince <= 1);
    }

    private ValueTask<List<Study>> ListAsync(Season season, CancellationToken cancellation) =>
        lists.NamedAsync([.. season.Studies.Select(study => study.Name)], cancellation);

    /// <summary>
    /// At the version that was listed, so that a submission in between cannot make the brief disagree with itself.
    /// </summary>
    private Task<Outcome<Signalled>> ReadAsync(Study listed, Assessment assessment, CancellationToken cancellation) =>
        reader.FromHistoryAsync<Signalled>(
            listed.Name,
            new(listed.Version),
            [],
            (history, request) => new Signalled(
                Readings.Fill(history.State.ToStudy(), request with { Looks = history.Looks(), Assessment = assessment }),
                ReviewerOf(history)),
            cancellation);

    private sealed record Signalled(Study Study, Reviewer? Reviewer);
}
