namespace Sequential.Surveillance;

/// <summary>Finds exposure that may not be what it is taken for.</summary>
internal static class Doses
{
    public static void Check(StudyState after, Submission submission, List<CheckedReport> reports, Concerns concerns)
    {
        if (after.Basis is { Window: not null, Unit.IsPerDose: false } && reports.Find(WasExposed) is { } exposed)
        {
            concerns.Warn(DataCheck.Columns, exposed.At(
                "exposed",
                $"This is taken as doses, since the study has a risk window. Name it doses, or else give person-time."));
        }

        if (reports.Find(HasEventsInEmptyArm) is { } impossible)
        {
            concerns.Warn(
                DataCheck.Columns, impossible.At("ratio", $"This set has events in an arm with nobody in it, and is left out."));
        }

        bool WasExposed(CheckedReport report) =>
            report.Report.Exposed is null && submission.Reports?[report.Index].Exposed is not null;

        bool HasEventsInEmptyArm(CheckedReport report) => report.IsLeftOut && submission.Reports?[report.Index]
            is { Exposed: 0, Cases: > 0 } or { Ratio: 0, Controls: > 0 } or { ControlExposed: 0, Controls: > 0 };
    }
}
