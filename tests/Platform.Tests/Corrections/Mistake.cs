namespace Sequential.Platform.Tests;

/// <summary>The cases in tests/cases/mistakes, as the first release stored them, and what puts each right.</summary>
internal sealed record Mistake(
    string Study, string? Needs, string Flag, string Value, string? SignalIn, long Observed, decimal Expected)
{
    public static string Export { get; } = Path.Combine(AppContext.BaseDirectory, "fixtures", "mistakes-v1.jsonl");

    public static Mistake[] All { get; } =
    [
        new("age", null, "version", "4", null, 11, 6),
        new("expected", "would-signal", "version", "2", "2024-W08", 35, 7.5m),
        new("period", "future-period", "period", "2204-W07", "2024-W08", 17, 15),
        new("period-cumulative", "future-period", "period", "2204-W07", "2024-W08", 30, 7.5m),
        new("site", null, "version", "4", null, 9, 4),
    ];

    /// <summary>The typo shared its submission with a good report.</summary>
    public string? AlsoPeriod => Study == "expected" ? "2024-W07" : null;

    public void IsPutRightIn(Study study) => Assert.Equal(
        (SignalIn, Observed, Expected, null, 1),
        (study.Signal?.Period, study.Observed, study.Expected, study.NeedsAttention, study.Corrections.Count));
}
