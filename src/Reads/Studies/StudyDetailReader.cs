namespace Sequential.Reads;

/// <summary>Puts a study's detail together from its log and the audit's answers.</summary>
public sealed class StudyDetailReader(StudyQueries queries, StudyAudit audit)
{
    /// <summary>Past any of these, verifying takes long enough that a page does it only when asked.</summary>
    private const int QuickVersions = 1_000, QuickReports = 20_000, QuickLimit = 20_000;

    /// <param name="study">The study's name.</param>
    /// <param name="asOf">An earlier point is never verified, since the verdict covers later events too.</param>
    /// <param name="verify">Whether to verify however long it takes.</param>
    /// <param name="rrs">Where to give its conditional power.</param>
    /// <param name="cancellation">Stops the work.</param>
    public async Task<Outcome<StudyDetail>> ReadAsync(
        string study, AsOf asOf, bool verify, double[] rrs, CancellationToken cancellation)
    {
        var events = Readings.Fault(rrs) ?? await queries.EventsAsync(study, asOf, cancellation);
        if (events.IsRefused)
        {
            return events.Refusal;
        }

        StudyDetail detail;
        try
        {
            detail = StudyDetail.Of(events.Value, rrs, cancellation);
        }
        catch (UnreadableEventException unreadable)
        {
            return unreadable.ToRefusal();
        }

        var shown = detail.Study;
        var explanation = shown.Signal is null ? null : await audit.ExplainAsync(study, new(shown.Version), cancellation);
        var quick = shown is { Version: <= QuickVersions, Design.Limit: <= QuickLimit }
            && detail.Sites.Sum(site => site.Reports) <= QuickReports;
        var verification = asOf == default && (verify || quick) ? await audit.VerifyAsync(study, cancellation) : null;
        return (explanation?.Refusal ?? verification?.Refusal) is { } refusal
            ? refusal
            : detail with { Explanation = explanation?.Value, Verification = verification?.Value };
    }
}
