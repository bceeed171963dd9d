namespace Sequential.Surveillance;

/// <summary>Finds cases and controls that may have been counted before their windows had passed.</summary>
/// <remarks>The risk window comes first, so such counts hold all their cases and only some of their controls.</remarks>
internal static class Windows
{
    public static void Check(StudyState after, List<CheckedReport> reports, DateTimeOffset now, Concerns concerns)
    {
        if (after.Windows is not { } windows || reports is not [var first, ..])
        {
            return;
        }

        if (windows.Control is null)
        {
            const string Advice =
                "This study has a risk window but no control window, so it cannot tell whether the controls are "
                + "complete. Controls that are missing make false signals. Give --control-window.";
            concerns.Warn(DataCheck.Windows, first.At("controls", $"{Advice}"));
        }

        var today = DateOnly.FromDateTime(now.UtcDateTime);
        foreach (var report in reports.Where(report => report.Entry.ExtractedAt is null))
        {
            var period = report.Entry.Period;
            if ((windows.PassedOn(period, after.Weeks) ?? windows.RiskPassedOn(period, after.Weeks)) is { } passed
                && passed > today)
            {
                concerns.Refuse(DataCheck.Windows, report.At(
                    "period", $"The windows of period {period} are open until {passed.InWords()}. Give extracted_at."));
            }
        }
    }
}
