using System.Text.Json.Serialization;

namespace Sequential.Surveillance;

/// <summary>The study after a registration, and whether that created it, edited its description, or neither.</summary>
public sealed record Registered(Study Study, bool Created, bool Edited);

/// <summary>A submission's receipt, how many looks it made, and the one of them that signalled, if any.</summary>
public sealed record Submitted(Receipt Receipt, int Looks, Look? Signal)
{
    /// <summary>What the data-quality checks need, if its reports have dates.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public StudyChanges? Changes { get; init; }
}
