using System.Collections.Concurrent;
using Sequential.Statistics;

namespace Sequential.Surveillance;

/// <summary>Studies' p-values. Most studies' evidence stays the same from week to week, so the process remembers them.</summary>
public static class PValues
{
    /// <summary>Past this many, all are forgotten. That is simpler than ranking them, and happens rarely.</summary>
    private const int MostKnown = 200_000;

    /// <summary>The multiplications that one study's calibration may take, which are about four seconds' worth.</summary>
    private const double CalibrationBudget = 5e10;

    private static readonly ConcurrentDictionary<(StudyDesign Design, double Evidence), SequentialPValue> Known = [];
    private static int _added;

    /// <summary>
    /// About how many steps of the recursion one pass over a design's boundary takes, each about a microsecond.
    /// </summary>
    public static double WorkOf(StudyDesign design) =>
        (200 + ((design.Limit ?? 0) * (design.NullRr ?? 1))) * Math.Pow(design.Dispersion ?? 1, 2);

    /// <summary>The same for a study's p-value, which takes none once it is known.</summary>
    public static double WorkLeft(Study study)
    {
        if (study is not { Evidence: > 0 and { } evidence, RatioVaries: false })
        {
            return 0;
        }

        var isKnown = Remembered(Monitored(study), evidence).IsKnown;
        return isKnown ? 0 : WorkOf(Monitored(study));
    }

    /// <remarks>A listing that the first release wrote has no evidence, and so gets no p-value.</remarks>
    internal static double? Of(Study study, SolveOptions? options) => study switch
    {
        { Evidence: null } => null,
        { Evidence: 0 } => 1,
        { Evidence: { } evidence, RatioVaries: true } => Math.Max(SequentialPValue.Floor, Math.Exp(-evidence)),
        { Evidence: { } evidence } => Plain(Monitored(study), evidence, options),
    };

    /// <returns>Null if it would pass one study's budget.</returns>
    internal static double? Calibrated(Study study, Bias bias, double tolerance, SolveOptions options) =>
        Remembered(Monitored(study), study.Pooled?.Evidence ?? study.Evidence ?? 0)
            .CalibratedWithin(CalibrationBudget, bias, tolerance, options);

    /// <summary>Whether one ratio can stand for all of a study's, as calibration needs.</summary>
    internal static bool CanBeCalibrated(Study study) => !study.RatioVaries || study.Pooled is not null;

    /// <summary>The design against which a study's evidence is weighed. Only what a p-value depends on is meaningful.</summary>
    private static StudyDesign Monitored(Study study) => study switch
    {
        { Pooled: { } pooled } => study.Design with { Limit = pooled.Limit, Ratio = pooled.Ratio },
        { EvidenceLimit: { } limit } => study.Design with { Limit = limit },
        _ => study.Design,
    };

    private static double Plain(StudyDesign design, double evidence, SolveOptions? options)
    {
        // Strong signals get new evidence every week. One recursion shows for all of them that they are at the floor.
        var strong = 40 * (design.Dispersion ?? 1);
        if (evidence > strong && Remembered(design, strong).Plain(options) == SequentialPValue.Floor)
        {
            return SequentialPValue.Floor;
        }

        return Remembered(design, evidence).Plain(options);
    }

    private static SequentialPValue Remembered(StudyDesign design, double evidence)
    {
        var whatMatters = new StudyDesign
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
        };
        return Known.GetOrAdd((whatMatters, evidence), Start);
    }

    private static SequentialPValue Start((StudyDesign Design, double Evidence) key)
    {
        if (Interlocked.Increment(ref _added) % MostKnown == 0)
        {
            Known.Clear();
        }

        return new(key.Design.ToDesign(), key.Evidence);
    }
}
