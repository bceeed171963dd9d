namespace Sequential.Surveillance;

/// <summary>Bounds on input. Each is far above real use, and keeps one study from exhausting a server.</summary>
public static class Limits
{
    internal const int ReportsPerSubmission = 250_000;
    internal const int PeriodsPerStudy = 20_000;
    internal const int SourcesPerStudy = 200_000;
    internal const int ExtractionsPerSubmission = 2_000;
    internal const int WaitingReportsPerStudy = 2_000_000;
    internal const int DeadlineDays = 300;
    internal const int ListedSites = 1_000;
    internal const int BaselineRates = 5_000;
    internal const int RatiosPerStudy = 200_000;
    internal const int DescriptionLength = 500;
    internal const int NoteLength = 4_000;
    public const int IdLength = 200;

    /// <summary>For a count or an expected count, in one report and in a study's total.</summary>
    public const long Count = 1_000_000_000;

    public const decimal Exposed = 1e15m;
    public const decimal BaselineRate = 1e6m;
    internal const double SmallestRatio = 1e-6;
    internal const double LargestRatio = 1e6;
}
