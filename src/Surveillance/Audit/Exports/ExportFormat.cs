using System.Text.Json;

namespace Sequential.Surveillance;

// An export is JSON Lines: a header; the protocols' events; each study's events and then its head; and a trailer.
// These shapes are a stored format.

/// <summary>The first line.</summary>
public sealed record ExportHeader
{
    internal const string FormatName = "sequential-export";
    internal const int CurrentVersion = 2;

    /// <summary>An export without protocols keeps this version, so that earlier releases can still read it.</summary>
    internal const int VersionWithoutProtocols = 1;

    public required string Format { get; init; }

    public required int FormatVersion { get; init; }

    public required DateTimeOffset ExportedAt { get; init; }

    /// <summary>The one study that was asked for; absent when all were.</summary>
    public string? Study { get; init; }

    /// <summary>The one protocol that was asked for, with its studies.</summary>
    public string? Protocol { get; init; }

    /// <summary>True when each head is followed by that study's <see cref="ListedRows"/>.</summary>
    public bool? ReadModel { get; init; }

    public static ExportHeader Of(DateTimeOffset at, string? study = null, bool readModel = false) => new()
    {
        Format = FormatName,
        FormatVersion = VersionWithoutProtocols,
        ExportedAt = at,
        Study = study,
        ReadModel = readModel ? true : null,
    };

    /// <param name="only">The one protocol that the export holds, or null if it holds all.</param>
    public ExportHeader WithProtocols(string? only) => this with { FormatVersion = CurrentVersion, Protocol = only };
}

/// <summary>A point in a study's chain. Kept outside the server, it pins all of the history up to it.</summary>
public sealed record StudyHead(string Study, long Version, string Hash);

/// <summary>The last line.</summary>
/// <param name="Studies">The heads before it.</param>
/// <param name="Events">The events before it.</param>
/// <param name="Hash">SHA-256 of the lines of the header, the protocols and the heads.</param>
public sealed record ExportTrailer(long Studies, long Events, string Hash)
{
    public string InWords() => $"{Wording.Count(Studies, "study", "studies")} and {Wording.Count(Events, "event")}";
}

/// <summary>A line that is neither the header nor an event. It has one of these members.</summary>
public sealed record ExportMark(
    StudyHead? Head = null, JsonElement? ReadModel = null, ExportTrailer? End = null, JsonElement? Protocol = null)
{
    public static bool Is(JsonElement line) =>
        line.GetPropertyCount() == 1 && line.EnumerateObject().First() is { Name: "head" or "readModel" or "end" or "protocol" };

    public static bool IsTrailer(ReadOnlySpan<byte> line) => line.StartsWith("{\"end\":{"u8) && line.EndsWith("}}"u8);
}
