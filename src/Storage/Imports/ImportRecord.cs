using System.Text.Json.Serialization;

namespace Sequential.Storage;

/// <summary>How far an import has come.</summary>
[JsonConverter(typeof(WordConverter<ImportState>))]
public enum ImportState
{
    /// <summary>It is storing its studies now.</summary>
    Running,

    /// <summary>It was cut off. The same file finishes it.</summary>
    Stopped,

    /// <summary>Every study has its reports.</summary>
    Stored,

    /// <summary>Its withdrawal is under way, or was cut off. Withdrawing it again finishes that.</summary>
    PartlyWithdrawn,

    /// <summary>None of its reports counts.</summary>
    Withdrawn,
}

/// <summary>An import of reports, as of the last time that its file was sent.</summary>
/// <param name="Id">By this it can be withdrawn.</param>
/// <param name="State">How far it has come.</param>
/// <param name="File">The file's name, if its sender gave one.</param>
/// <param name="By">Its sender.</param>
/// <param name="At">When it began to store.</param>
/// <param name="Studies">The studies that it has reports for.</param>
/// <param name="Stored">How many of them it has stored.</param>
public sealed record ImportRecord(
    string Id, ImportState State, string? File, string By, DateTimeOffset At, int Studies, int Stored)
{
    /// <summary>When it was withdrawn.</summary>
    public DateTimeOffset? WithdrawnAt { get; init; }

    /// <summary>Who withdrew it.</summary>
    public string? WithdrawnBy { get; init; }

    /// <summary>Why it was withdrawn.</summary>
    public string? WithdrawalReason { get; init; }
}
