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
    /// <param name="ofAnyRelease">Whether they may lack what an earlier release did not list.</param>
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

    // A signal's row is written once, so it can be an earlier release's beside a study's row that is not.
    private ListedRows AsFarAs(ListedRows? found) => this with
    {
        Study = Study is { } row && found?.Study?.Study is { } listed ? row with { Study = AsFarAs(row.Study, listed) } : Study,
        Signal = Signal is { } raised ? raised with { Signal = AsFarAs(raised.Signal, found?.Signal?.Signal) } : null,
        Retracted = Retracted?.Select((signal, index) => AsFarAs(signal, found?.Retracted?.ElementAtOrDefault(index))).ToList(),
    };

    private static StudyListing AsFarAs(StudyListing study, StudyListing found)
    {
        var listed = found.FigureInputs is null ? study with { FigureInputs = null } : study;
        return found.Evidence is null ? AsFirstListed(listed, found) : listed;
    }

    private static Signal AsFarAs(Signal signal, Signal? found)
    {
        var listed = found is { Anytime: null, Controls: null } ? signal with { Anytime = null, Controls = null } : signal;
        return found is { Adjusted: null } ? listed with { Adjusted = null } : listed;
    }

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
