using System.Text.Json.Serialization;

namespace Sequential.Contracts;

/// <summary>Something in the input that was used as it stands, but may be a mistake.</summary>
/// <param name="Check">The check that found it, such as <c>totals</c>. Naming it in <c>allow</c> overrules it.</param>
/// <param name="Message">What looks wrong, and what to do about it.</param>
public sealed record Warning(string Check, string Message)
{
    /// <summary>The study, where the warning is about one of a file's.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Study { get; init; }

    /// <summary>The report's index in its submission.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Report { get; init; }

    /// <summary>The file, where several were read together.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? File { get; init; }

    /// <summary>The line or row of a file, from 1.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public long? Line { get; init; }

    /// <summary>The column of a file, as its header spells it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Column { get; init; }
}
