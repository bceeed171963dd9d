using System.Collections.Immutable;
using System.Security.Cryptography;
using System.Text;

namespace Sequential.Surveillance;

/// <summary>
/// Marks a state whose old periods are summed up, so that a new week costs the same however long the study has run.
/// </summary>
/// <remarks>
/// Each source's entries up to <paramref name="Through"/> are one running total. What reaches back needs the log.
/// Without this, a week after 100 weeks of history takes 2.4 times as long as one after 10.
/// </remarks>
/// <param name="Through">The latest period that is summed up.</param>
/// <param name="Periods">How many are.</param>
/// <param name="IdHashes">Of the ids received by then, in order. An id whose hash is absent is certainly new.</param>
/// <param name="Points">The study's totals after each of those periods, which its p-value and dispersion check need.</param>
public sealed record Summary(Period Through, int Periods, ImmutableArray<int> IdHashes, ImmutableArray<Point> Points)
{
    /// <summary>The periods kept in full, since revisions mostly concern the last few.</summary>
    private const int RecentPeriods = 8;

    /// <summary>Sums up all but the recent periods, once there are twice as many.</summary>
    public static StudyState Trim(StudyState state) =>
        (state.CountedPeriods.Count < 2 * RecentPeriods ? state : SumUp(state)).WithoutInputs();

    internal static StudyState SumUp(StudyState state)
    {
        if (KeepsEveryPeriod(state))
        {
            return state;
        }

        var keptFrom = state.Uncounted.Keys.Cast<Period?>().Concat(state.Received.Sources.Values.Select(RestatedFrom)).Min();
        var old = state.CountedPeriods.Order().SkipLast(RecentPeriods).TakeWhile(period => !(period >= keptFrom)).ToList();
        if (old is not [.., var through])
        {
            return state;
        }

        var received = Summed(state.Received);
        var ids = state.Submissions.Keys.Select(Hash).Concat(state.Summary?.IdHashes ?? []);
        return state with
        {
            Summary = new(
                through, old.Count + (state.Summary?.Periods ?? 0), [.. ids.Order()], [.. Timeline.Totals(state, through)]),
            OnTimeOutcome = OnTimeReplay.OutcomeOf(state),
            Inputs = null,
            Submissions = [],
            Received = received,
            Counted = state.Uncounted.IsEmpty ? received : Summed(state.Counted),
            CountedPeriods = state.CountedPeriods.Except(old),
        };

        Ledger Summed(Ledger ledger) => Ledger.Of(ledger.Sources.Select(source =>
            (source.Key, source.Value.SumUp(through, entry => FollowUp.DosesOf(state, source.Key, entry)))));
    }

    /// <summary>Whether <paramref name="state"/> decides <paramref name="submission"/> as the whole history would.</summary>
    public static bool Suffices(StudyState state, Submission submission)
    {
        if (state.Summary is not { } summary)
        {
            return true;
        }

        // One extraction may raise a signal that the next revises.
        if (HasSeveralExtractions(submission))
        {
            return false;
        }

        // So may the first extractions of a study that looks once a cycle, which keeps every period from then on.
        if (state.Registration.Gate == GateKind.Cycle && IsDated(submission))
        {
            return false;
        }

        // A report up to a signal's period has the signal reassessed, from the first period on. So with a study's on-time
        // outcome.
        var edge = state.Signal is { } signal && Period.Parse(signal.Period) is var at && at > summary.Through
            ? at
            : summary.Through;
        return (submission.Id is null || summary.IdHashes.BinarySearch(Hash(submission.Id)) < 0)
            && !(submission.Reports ?? []).Any(report => Period.TryParse(report?.Period, out var period)
                && (period <= edge || state.OnTimeOutcome?.IsChangedBy(period) == true));
    }

    /// <summary>
    /// A cycle can count what has long waited, a window can stay open while later periods count, and events by onset are expected
    /// of earlier periods' doses.
    /// </summary>
    private static bool KeepsEveryPeriod(StudyState state) =>
        state.LastCycle is not null || !state.Waiting.IsEmpty || state.Windows?.Control is not null || state.Basis.IsByOnset;

    /// <summary>Where a source's latest extraction starts, if it has several periods. The next will restate them too.</summary>
    private static Period? RestatedFrom(Series series)
    {
        var latest = series.Entries[^1];
        return series.Earlier(latest.Period)
            .TakeWhile(entry => entry.ExtractedAt is not null && entry.ExtractedAt == latest.ExtractedAt)
            .LastOrDefault()?.Period;
    }

    /// <summary>
    /// Whether <see cref="Extractions.Split"/> may split it. Dates alone do not, as when each site has its own.
    /// </summary>
    private static bool HasSeveralExtractions(Submission submission)
    {
        var reports = (submission.Reports ?? []).OfType<Report>().ToList();
        if (reports.TrueForAll(report => report.ExtractedAt == reports[0].ExtractedAt))
        {
            return false;
        }

        return submission.WholeExtraction == true || reports.DistinctBy(RowOf).Count() < reports.Count;

        static (Period, Name?, Name?) RowOf(Report report) =>
            (Period.TryParse(report.Period, out var period) ? period : default, NameOf(report.Site), NameOf(report.Stratum));

        static Name? NameOf(string? text) => Name.TryParse(text, out var name, out _) ? name : null;
    }

    private static bool IsDated(Submission submission) =>
        submission.ExtractedAt is not null || (submission.Reports ?? []).Any(report => report?.ExtractedAt is not null);

    private static int Hash(string id) => BitConverter.ToInt32(SHA256.HashData(Encoding.UTF8.GetBytes(id)));
}
