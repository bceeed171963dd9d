namespace Sequential.Reads;

/// <summary>
/// Puts a study's page together: one fold of its log, and the audit's verdict where that is quick or asked for.
/// </summary>
public sealed class StudyDetailReader(StudyReader reader, SignalContext context, StudyAudit audit)
{
    // Past any of these, verifying takes long enough that a page does it only when asked.
    private const int QuickVersions = 1_000;
    private const int QuickRows = 5_000;
    private const int QuickWork = 20_200;

    /// <param name="study">The study's name.</param>
    /// <param name="asOf">An earlier point is never verified, since the verdict covers later events too.</param>
    /// <param name="verify">Whether to verify however long it takes.</param>
    /// <param name="rrs">Where to give its conditional power.</param>
    /// <param name="cancellation">Stops the work.</param>
    public async Task<Outcome<StudyDetail>> ReadAsync(
        string study, AsOf asOf, bool verify, double[] rrs, CancellationToken cancellation)
    {
        var read = await reader.FromHistoryAsync<StudyDetail>(
            study, asOf, rrs, (history, request) => StudyDetail.Of(history, request), cancellation);
        if (read.IsRefused || asOf != default)
        {
            return read;
        }

        var detail = read.Value;
        if (detail.Explanation is { } explanation)
        {
            detail = detail with { Explanation = await context.AddAsync(explanation, cancellation) };
        }

        var isQuick = detail is { Study.Version: <= QuickVersions, RowsSent: <= QuickRows }
            && PValues.WorkOf(detail.Study.Design) <= QuickWork;
        if (!isQuick && !verify)
        {
            return detail;
        }

        // It reads the rows again as the database holds them, since it must not rest on what it is to check.
        var verified = await audit.VerifyAsync(study, isQuick ? Lane.Quick : Lane.Slow, cancellation);
        return verified.Select(verification => detail with { Verification = verification });
    }
}
