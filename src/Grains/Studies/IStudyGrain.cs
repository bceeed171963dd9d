using System.Text.Json.Serialization;

namespace Sequential.Grains;

/// <summary>
/// The one writer of a study's log, keyed by <see cref="Name.Key"/>. Reads go to the log and the read model instead.
/// </summary>
/// <remarks>Aliases keep silos of different releases talking during an upgrade.</remarks>
[Alias("study")]
internal interface IStudyGrain : IGrainWithStringKey
{
    [Alias("register")]
    Task<Outcome<Registered>> Register(string study, Registration registration, Solution solution, Call call);

    [Alias("submit")]
    Task<Outcome<Submitted>> Submit(Submission submission, Call call);

    [Alias("force-look")]
    Task<Outcome<Study>> ForceLook(string? period, Call call);

    [Alias("pass-deadlines")]
    Task<Outcome<Study>> PassDeadlines(Call call);

    [Alias("accept")]
    Task<Outcome<Study>> Accept(Acceptance acceptance, Call call);

    [Alias("review")]
    Task<Outcome<Study>> Review(Review review, Call call);

    [Alias("review-charts")]
    Task<Outcome<Study>> ReviewCharts(ReviewedCases review, Call call);

    [Alias("close")]
    Task<Outcome<Study>> Close(string? reason, Call call);

    [Alias("withdraw")]
    Task<Outcome<Corrected>> Withdraw(Withdrawal withdrawal, Call call);

    [Alias("amend")]
    Task<Outcome<Corrected>> Amend(Amendment amendment, Call call);
}

/// <summary>What every command to a study carries.</summary>
/// <param name="By">The caller's identity, which the events record.</param>
/// <param name="Id">The same on every try of one command, and stored with its commit.</param>
/// <param name="DryRun">Decide, but append nothing.</param>
/// <param name="MayHaveRun">Another try went unanswered. If the log holds its commit, that is the answer.</param>
/// <param name="Import">The import that a submission is part of, if it is.</param>
internal sealed record Call(string By, Guid Id, bool DryRun = false, bool MayHaveRun = false, ImportPart? Import = null)
{
    /// <inheritdoc cref="AmendStudy.RescaledLimit"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? RescaledLimit { get; init; }
}

/// <summary>Ties one study's submission to its import.</summary>
/// <param name="Submission">What the events record as their submission.</param>
/// <param name="HasNews">Read only by nodes of the second release, which record an import's repeats if it is true.</param>
public sealed record ImportPart(string Submission, bool HasNews = true)
{
    /// <summary>Within one run, a study is sent for storing just what it was last sent for checking.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Guid? Run { get; init; }
}
