using Sequential.Statistics;
using static System.FormattableString;

namespace Sequential.Protocols;

/// <summary>What a season can be expected to do, worked out from its protocol before any data.</summary>
public sealed record SeasonPlan
{
    /// <summary>The protocol's name.</summary>
    public required string Protocol { get; init; }

    /// <summary>The protocol's hash.</summary>
    public required string Hash { get; init; }

    public required IReadOnlyList<StudyPlan> Studies { get; init; }

    /// <summary>
    /// The most false signals to expect in the whole season, if no product has any effect and nothing is biased.
    /// </summary>
    public double FalseSignals => Studies.Sum(study => study.AttainedAlpha);

    /// <summary>The studies that can hardly find anything.</summary>
    public IReadOnlyList<string> WeakStudies => [.. Studies.Where(study => study.IsWeak).Select(study => study.Study)];

    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    /// <summary>Solves every study's design. One that has no test refuses the plan.</summary>
    /// <param name="season">The studies.</param>
    /// <param name="threads">How many may be solved at once.</param>
    /// <param name="cancellation">Stops it.</param>
    public static Outcome<SeasonPlan> Of(Season season, int threads, CancellationToken cancellation)
    {
        var options = new SolveOptions { SingleThreaded = true, CancellationToken = cancellation };
        var plans = new Outcome<StudyPlan>[season.Studies.Count];
        Parallel.For(
            0,
            plans.Length,
            new() { MaxDegreeOfParallelism = threads, CancellationToken = cancellation },
            index => plans[index] = Plan(season, season.Studies[index], options));

        var problems = plans.SelectMany(plan => plan.Refusal?.Problems ?? []).Take(Season.MostProblems).ToList();
        if (problems.Count > 0)
        {
            return Refusal.Invalid(problems);
        }

        var studies = plans.Select(plan => plan.Value).OfType<StudyPlan>().ToList();
        var ofDesigns = studies.SelectMany(
            study => AlphaWarnings.Of(study.Design, study.AttainedAlpha),
            (study, warning) => warning with { Study = study.Study });
        return new SeasonPlan
        {
            Protocol = season.Protocol.Name,
            Hash = season.Protocol.Hash,
            Studies = studies,
            Warnings = [.. season.Warnings, .. ofDesigns],
        };
    }

    public string FalseSignalsInWords()
    {
        var ofControls = Studies.Where(study => study.NegativeControl).Sum(study => study.AttainedAlpha);
        return $"If no product has any effect, expect up to {Digits(FalseSignals)} false signals among the season's "
            + Wording.Count(Studies.Count, "study", "studies")
            + (ofControls > 0 ? $", {Digits(ofControls)} of them in negative controls." : ".");

        static string Digits(double signals) => signals < 0.1 ? Invariant($"{signals:G2}") : Invariant($"{signals:N2}");
    }

    /// <summary>The sentence that leads the list of <see cref="WeakStudies"/>, or says that there are none.</summary>
    public string WeakStudiesInWords()
    {
        var goal = Invariant($"a relative risk of {StudyPlan.WeakRr} with {StudyPlan.WantedPower * 100}% power");
        return WeakStudies.Count == 0
            ? $"Every study would find {goal}."
            : $"{Wording.Count(WeakStudies.Count, "study", "studies")} can hardly find anything, not even {goal}:";
    }

    private static Outcome<StudyPlan> Plan(Season season, SeasonStudy study, SolveOptions options)
    {
        try
        {
            return StudyPlan.Of(season.Protocol, study, options);
        }
        catch (DesignException refused)
        {
            return study.Locate(Refusal.Invalid(refused.Field, refused.Reason));
        }
    }
}
