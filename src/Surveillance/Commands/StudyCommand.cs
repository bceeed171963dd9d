namespace Sequential.Surveillance;

/// <summary>Something that a study is asked to do. <see cref="Decider"/> says what comes of it.</summary>
public abstract record StudyCommand
{
    /// <summary>The first release that understands it. A node of an earlier one would refuse it, or pass over a part.</summary>
    public virtual int Level => Release.First;

    /// <summary>The level of the cluster's oldest node. What is optional and needs a later one is not recorded.</summary>
    public int ClusterLevel { get; init; } = Release.Third;

    /// <summary>Whether it reaches back past what <paramref name="state"/> keeps of the log.</summary>
    public virtual bool NeedsWholeLog(StudyState state) => false;
}

/// <summary>A command whose caller waits for an answer.</summary>
public abstract record StudyCommand<TAnswer> : StudyCommand
{
    /// <param name="before">The state on which it was decided.</param>
    /// <param name="decided">What came of it. Once stored, its state has the commit's time and caller.</param>
    public abstract TAnswer Answer(StudyState? before, Decided decided);
}

/// <summary>What a command leads to.</summary>
/// <param name="Change">What the log keeps.</param>
/// <param name="Receipt">What became of each report. It is empty for a command that brought none.</param>
public sealed record Decided(Change Change, Receipt Receipt)
{
    private static readonly Receipt NoReports = new();

    internal static Decided Of(Change change) => new(change, NoReports);
}
