using System.Text.Json;

namespace Sequential.Surveillance;

/// <summary>What the read model holds under one key. Any row may be absent.</summary>
/// <param name="Key">The study's key.</param>
/// <param name="Study">Its row in the list of studies.</param>
/// <param name="Signal">Its signal that stands.</param>
/// <param name="Retracted">Its retracted signals, oldest first.</param>
public sealed record ListedRows(
    string Key, StudyRow? Study = null, SignalRow? Signal = null, IReadOnlyList<Signal>? Retracted = null)
{
    /// <summary>The rows that a log calls for.</summary>
    public static ListedRows Of(StudyLog log) => new(
        Name.Parse(log.State.Registration.Study).Key,
        StudyRow.Of(log),
        log.Signals is [.., { Retracted: null } signal] ? new(signal.At, signal) : null,
        log.Signals.FindAll(one => one.Retracted is not null) is [_, ..] retracted ? retracted : null);

    /// <summary>Says how stored rows differ from these, or null if they do not.</summary>
    /// <param name="stored">The rows.</param>
    /// <param name="ofAnyRelease">Whether they may lack what the first release did not list.</param>
    public string? Compare(JsonElement stored, bool ofAnyRelease)
    {
        try
        {
            var found = stored.Deserialize<ListedRows>(SequentialJson.Options);
            return Difference.Between(found, ofAnyRelease ? AsFarAs(found) : this);
        }
        catch (JsonException fault)
        {
            return $"{Text.Printable(fault.Path?.TrimStart('$', '.') ?? "")} cannot be read";
        }
    }

    // A signal's row is written once, so it can be the first release's beside a study's row that is not.
    private ListedRows AsFarAs(ListedRows? found) => this with
    {
        Study = found?.Study?.Study is { Evidence: null } first && Study is { } row
            ? row with { Study = AsFirstListed(row.Study, first) }
            : Study,
        Signal = found?.Signal?.Signal is { Adjusted: null } && Signal is { } raised
            ? raised with { Signal = raised.Signal with { Adjusted = null } }
            : Signal,
    };

    private static StudyListing AsFirstListed(StudyListing study, StudyListing found) => study with
    {
        // It took the growth of a report for a correction.
        Revised = study.Revised || found.Revised,
        Adjusted = null,
        Nominal = null,
        AlphaRanOutAt = null,
        WouldSignalIn = null,
        Evidence = null,
        RatioVaries = false,
        DispersionCheck = null,
        AtSignal = null,
    };
}

/// <summary>A study in the read model, with the columns that lists filter by.</summary>
public sealed record StudyRow(long Version, string Status, string Search, DateTimeOffset UpdatedAt, StudyListing Study)
{
    public static StudyRow Of(StudyLog log)
    {
        var study = log.State.ToListing();
        var search = Name.Fold($"{study.Name}\n{study.Title}\n{study.Product}\n{study.Outcome}");
        return new(study.Version, study.Status.Word(), search, log.Head.At, study);
    }
}

public sealed record SignalRow(DateTimeOffset At, Signal Signal);
