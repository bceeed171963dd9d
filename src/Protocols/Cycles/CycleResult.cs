namespace Sequential.Protocols;

/// <summary>What one run of the weekly job did and found.</summary>
/// <param name="Standing">Where the season then stands.</param>
/// <param name="Imported">What became of the sites' files.</param>
/// <param name="Warnings">The repairs of the baseline, and where a design does not hold.</param>
/// <param name="Brief">The committee's brief, as one HTML file.</param>
/// <param name="Workbook">Its table, as an xlsx file.</param>
public sealed record CycleResult(
    SeasonStanding Standing, ImportedReports Imported, IReadOnlyList<Warning> Warnings, string Brief, byte[] Workbook);
