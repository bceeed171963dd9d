using System.Text.Json.Serialization;

namespace Sequential.Surveillance;

[JsonConverter(typeof(WordConverter<QualityCheck>))]
public enum QualityCheck
{
    MissingRows,
    ExposureFell,
    EventsFell,
    LateEvents,
    ShareJumped,
    ShareDropped,
}

/// <summary>A reason to think that one site's extraction is faulty.</summary>
/// <param name="Site">Null for reports that name no site.</param>
/// <param name="Cycle">The last day of the extraction's cycle.</param>
/// <param name="Check">What is out of line.</param>
/// <param name="Outcome">The outcome in which it is. Null if that is all outcomes together.</param>
/// <param name="Finding">The same in words, with its numbers.</param>
public sealed record QualityFlag(string? Site, DateOnly Cycle, QualityCheck Check, string? Outcome, string Finding)
{
    /// <summary>How many other outcomes show the same.</summary>
    public int OtherOutcomes { get; init; }

    /// <summary>Why an analyst let the extraction stand. Null if none did.</summary>
    public string? AcceptedBecause { get; init; }

    public string InWords()
    {
        var site = Site is null ? "The extraction" : $"The extraction of {Text.Quote(Site)}";
        var outcome = Outcome is null ? "" : $" in {Text.Quote(Outcome)}";
        var others = OtherOutcomes == 0 ? "" : $" The same is seen in {Wording.Count(OtherOutcomes, "other outcome")}.";
        var accepted = AcceptedBecause is null ? "" : $" It was accepted: {Text.Quote(AcceptedBecause)}.";
        return $"{site} for the cycle that ends on {Cycle.InWords()} is flagged{outcome}: {Finding}{others}{accepted}";
    }
}

/// <summary>What the data-quality checks need to know of one study.</summary>
/// <param name="Study">Its name.</param>
/// <param name="Labels">Its product, outcome and family.</param>
/// <param name="Changes">How its sites' extractions changed its data.</param>
public sealed record StudyChanges(string Study, StudyDescribed Labels, IReadOnlyList<SiteChange> Changes)
{
    /// <summary>Those of the changes that a submission's looks have just counted.</summary>
    public IReadOnlyList<SiteChange> Counted { get; init; } = [];

    public static StudyChanges Of(Study study) =>
        new(study.Name, new(Product: study.Product, Outcome: study.Outcome) { Family = study.Family }, study.SiteChanges ?? []);

    /// <summary>The cycles that a submission added to or completed. Null if there are none.</summary>
    internal static StudyChanges? Of(StudyState before, Change change)
    {
        var after = change.State;
        var known = before.SiteHistory.Select(record => record.Change).ToHashSet();
        var all = after.SiteHistory.Select(record => record.Change).ToList();
        var untested = all.FindAll(one => !known.Contains(one) || IsWaiting(before, one));
        if (untested.Count == 0)
        {
            return null;
        }

        var cycles = untested.Select(one => one.Cycle).ToHashSet();
        return new(after.Registration.Study, after.Description, all.FindAll(one => cycles.Contains(one.Cycle)))
        {
            Counted = change.Looks.Any() ? untested.FindAll(one => !IsWaiting(after, one)) : [],
        };
    }

    private static bool IsWaiting(StudyState state, SiteChange change) =>
        state.Waiting.Exists(waiting => waiting.Date == change.Date && waiting.Site?.Spelling == change.Site);
}
