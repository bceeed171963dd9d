using System.Text.Json;

namespace Sequential.Surveillance;

/// <summary>What the read model holds under one key. Either row may be absent.</summary>
public sealed record ListedRows(string Key, StudyRow? Study = null, SignalRow? Signal = null)
{
    /// <summary>The rows that a log calls for.</summary>
    public static ListedRows Of(StudyLog log, Signal? signal) =>
        new(Name.Parse(log.State.Registration.Study).Key, StudyRow.Of(log), signal is null ? null : new(signal.At, signal));

    /// <summary>Says how stored rows differ from these, or null if they do not.</summary>
    public string? Compare(JsonElement stored)
    {
        try
        {
            return Difference.Between(stored.Deserialize<ListedRows>(SequentialJson.Options), this);
        }
        catch (JsonException fault)
        {
            return $"{Text.Printable(fault.Path?.TrimStart('$', '.') ?? "")} cannot be read";
        }
    }
}

/// <summary>A study in the read model, with the columns that lists filter by.</summary>
public sealed record StudyRow(long Version, string Status, string Search, DateTimeOffset UpdatedAt, Study Study)
{
    public static StudyRow Of(StudyLog log)
    {
        var study = log.State.ToStudy();
        var search = Name.Fold($"{study.Name}\n{study.Title}\n{study.Product}\n{study.Outcome}");
        return new(study.Version, study.Status.Word(), search, log.Head.At, study);
    }
}

public sealed record SignalRow(DateTimeOffset At, Signal Signal);
