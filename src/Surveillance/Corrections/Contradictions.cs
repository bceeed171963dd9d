namespace Sequential.Surveillance;

/// <summary>Finds where a study's present data contradict its recorded state. It needs only the study's listing.</summary>
public static class Contradictions
{
    private const string Withdraw = "If a mistyped report ended it, withdraw that report, and the study is replayed without it. "
        + "If the revision is a true one, the study stays completed: close it, and register a new one if need be.";

    /// <summary>Null if there are none.</summary>
    public static List<Contradiction>? Of(Study study, DateTimeOffset now) =>
        Find(study, now).ToList() is [_, ..] found ? found : null;

    /// <summary>Closing a study is how an analyst accepts what its data contradict.</summary>
    private static IEnumerable<Contradiction> Find(Study study, DateTimeOffset now)
    {
        if (study.Status == StudyStatus.Closed)
        {
            yield break;
        }

        if (study is { Status: StudyStatus.Completed, WouldSignalIn: { } period })
        {
            yield return new(
                "would-signal", $"It completed without a signal, but its data would now signal in period {period}.", Withdraw);
        }

        var hasPassedLastDay = study.LastLook?.Through >= study.LastDay;
        if (study is { Status: StudyStatus.Completed, Progress: < 1 } && !hasPassedLastDay)
        {
            yield return new(
                "short-of-limit",
                $"It completed, but now stands at {Wording.Percent(study.Progress)} of its limit, and is no longer tested.",
                Withdraw);
        }

        if (study is { SignalHolds: false, Signal.Period: var signalled })
        {
            yield return new(
                "signal-lost",
                $"It signalled in period {signalled}, but its data would no longer do so.",
                "If a report was sent by mistake, withdraw it, and the signal is retracted. "
                + "If the revision is a true one, the signal stands: record that in a review, and close the study when it is "
                + "done.");
        }

        var latest = new[] { study.LastLook?.Period, study.WaitingFor is [.., var held] ? held.Period : null }.OfType<string>();
        if (latest.Select(Period.Parse).Where(last => IsAhead(last, study, now)).ToList() is [var future, ..])
        {
            yield return new(
                "future-period",
                $"It has reports of period {future}, which is years ahead, so no later week gets a look of its own.",
                $"Withdraw the reports of period {future}, and send them under the right one.");
        }
    }

    // A whole number may be a year, or a year and a week. A count of periods as large would have had as many looks.
    private static bool IsAhead(Period period, Study study, DateTimeOffset now) => period.IsFarAhead(now)
        || (period.Number is { } number && (number is >= 100_000 and <= 999_999 ? number / 100 : number) is var year
            && year >= now.Year + Timing.YearsAhead && year <= 9_999 && study.LastLook?.Number < year / 10);
}
