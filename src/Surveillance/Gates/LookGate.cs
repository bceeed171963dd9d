namespace Sequential.Surveillance;

/// <summary>A look that is to be taken in <paramref name="Period"/>.</summary>
/// <param name="Counting">The periods whose new reports it brings into the totals, in order.</param>
/// <param name="Period">The latest period counted.</param>
internal sealed record DueLook(List<Period> Counting, Period Period)
{
    /// <summary>The last day of the cycle that it tests. Null if it is taken for a period.</summary>
    public DateOnly? Cycle { get; init; }

    /// <summary>Whether it counts the last of what has come, so that it can be the look of the study's last day.</summary>
    public bool CatchesUp { get; init; }

    public LookTaken TakenAs(Look look) => new(look, Counting.ConvertAll(counted => counted.ToString()));
}

/// <summary>The rule for when a study looks. A study keeps the one that it was registered with.</summary>
/// <remarks>Loading a corrected study runs its gate again, so a released gate never changes. A new rule is a new gate.</remarks>
internal abstract class LookGate
{
    public static LookGate Of(StudyRegistered registered) =>
        registered.Gate == GateKind.Cycle ? CycleGate.Instance : PeriodGate.Instance;

    /// <summary>The next looks, in order. Taking them may make more due.</summary>
    /// <param name="state">The study.</param>
    /// <param name="cause">The event that has just happened, which may have ended a wait.</param>
    public abstract List<DueLook> Due(StudyState state, StudyEvent cause);
}
