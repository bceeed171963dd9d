using static System.FormattableString;

namespace Sequential.Protocols;

/// <summary>A protocol's study as it is registered.</summary>
public sealed record SeasonStudy
{
    /// <summary>Real uptake that leaves less than this share of the planned effective events gets a warning.</summary>
    private const double LeastEffectiveShare = 2.0 / 3;

    private readonly StudySettings _settings;

    internal SeasonStudy(ProtocolStudy study, StudySettings settings)
    {
        Study = study;
        _settings = settings;
    }

    public ProtocolStudy Study { get; }

    public required Registration Registration { get; init; }

    /// <summary>Null unless its product has planned doses and its outcome has rates.</summary>
    public DosePlan? Plan { get; init; }

    /// <summary>Whether the limit came from <see cref="Plan"/>, and not from a design.</summary>
    public bool LimitFollowsDoses { get; init; }

    /// <summary>Where the limit came from, in a few words.</summary>
    public required string LimitSource { get; init; }

    public required StudyDates Dates { get; init; }

    public string Name => Study.Name;

    internal CountedBaseline? Counted { get; init; }

    /// <summary>Restates a refusal of its registration at its place in the protocol.</summary>
    public Refusal Locate(Refusal refusal) => refusal with
    {
        Problems =
        [
            .. refusal.Problems.Select(problem =>
                _settings.Locate(problem with { Message = $"Study {Text.Quote(Name)}: {problem.Message}" })),
        ],
    };

    /// <summary>Warns if the doses went to strata whose baseline is much less certain than the design allows for.</summary>
    /// <param name="running">The study with its figures by stratum.</param>
    public Warning? UptakeWarning(Study running)
    {
        if (Counted is null || running is not { Design.HistoricalEvents: { } planned, ByStratum: { } strata, Expected: > 0 })
        {
            return null;
        }

        var real = Counted.EffectiveEvents(strata.Select(stratum => (stratum.Name, (double)stratum.Expected)));
        if (real >= LeastEffectiveShare * planned)
        {
            return null;
        }

        var message = Invariant($"Its design allows for a baseline of {planned:N0} effective events, but with the real uptake ")
            + Invariant($"the baseline is worth {Math.Floor(real):N0}. False signals are likelier than alpha says.");
        return new("baseline", message) { Study = Name };
    }
}
