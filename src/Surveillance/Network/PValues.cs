using System.Collections.Concurrent;
using Sequential.Statistics;

namespace Sequential.Surveillance;

/// <summary>Studies' p-values. Most studies' evidence stays the same from week to week, so the process remembers them.</summary>
public static class PValues
{
    /// <summary>Past this many, all are forgotten. That is simpler than ranking them, and happens rarely.</summary>
    private const int MostKnown = 200_000;

    private static readonly ConcurrentDictionary<(StudyDesign Design, double Evidence), SequentialPValue> Known = [];
    private static int _added;

    /// <remarks>A listing that the first release wrote has no evidence, and so gets no p-value.</remarks>
    internal static double? Of(Study study, SolveOptions? options) => study switch
    {
        { Evidence: null } => null,
        { Evidence: 0 } => 1,
        { Evidence: { } evidence, RatioVaries: true } => Math.Max(SequentialPValue.Floor, Math.Exp(-evidence)),
        { Evidence: { } evidence } => Plain(study.Design, evidence, options),
    };

    /// <summary>About how many steps of the recursion its p-value would still take.</summary>
    public static double WorkLeft(Study study) =>
        study is { Evidence: > 0 and { } evidence, RatioVaries: false, Design: var design } && !Of(design, evidence).IsKnown
            ? (200 + (design.Limit * design.NullRr)) * Math.Pow(design.Dispersion ?? 1, 2) ?? 0
            : 0;

    internal static double? Calibrated(Study study, Bias bias, double tolerance, SolveOptions options) =>
        study is { Evidence: { } evidence, RatioVaries: false }
            ? Of(study.Design, evidence).Calibrated(bias, tolerance, options)
            : null;

    // Strong signals get new evidence every week. One recursion shows for all of them that they are at the floor.
    private static double Plain(StudyDesign design, double evidence, SolveOptions? options) =>
        40 * (design.Dispersion ?? 1) is var strong && evidence > strong
            && Of(design, strong).Plain(options) == SequentialPValue.Floor
            ? SequentialPValue.Floor
            : Of(design, evidence).Plain(options);

    private static SequentialPValue Of(StudyDesign design, double evidence) => Known.GetOrAdd(
        (new StudyDesign
        {
            Limit = design.Limit,
            MinEvents = design.MinEvents,
            Delay = design.Delay,
            NullRr = design.NullRr,
            Model = design.Model,
            Ratio = design.Ratio,
            HistoricalEvents = design.HistoricalEvents,
            History = design.History,
            Dispersion = design.Dispersion,
        }, evidence),
        key =>
        {
            if (Interlocked.Increment(ref _added) % MostKnown == 0)
            {
                Known.Clear();
            }

            return new(key.Design.ToDesign(), key.Evidence);
        });
}
