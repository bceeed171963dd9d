using System.Text.Json;

namespace Sequential.Surveillance;

// An export is JSON Lines: a header; each study's events and then its head; and a trailer. These shapes are a stored format.

/// <summary>The first line.</summary>
public sealed record ExportHeader
{
    internal const string FormatName = "sequential-export";
    internal const int CurrentVersion = 1;

    public required string Format { get; init; }

    public required int FormatVersion { get; init; }

    public required DateTimeOffset ExportedAt { get; init; }

    /// <summary>The one study that was asked for; absent when all were.</summary>
    public string? Study { get; init; }

    /// <summary>True when each head is followed by that study's <see cref="ListedRows"/>.</summary>
    public bool? ReadModel { get; init; }

    public static ExportHeader Of(DateTimeOffset at, string? study = null, bool readModel = false) => new()
    {
        Format = FormatName,
        FormatVersion = CurrentVersion,
        ExportedAt = at,
        Study = study,
        ReadModel = readModel ? true : null,
    };
}

/// <summary>A point in a study's chain. Kept outside the server, it pins all of the history up to it.</summary>
public sealed record StudyHead(string Study, long Version, string Hash);

/// <summary>The last line.</summary>
/// <param name="Studies">The heads before it.</param>
/// <param name="Events">The events before it.</param>
/// <param name="Hash">SHA-256 of the header's line and the heads' lines.</param>
public sealed record ExportTrailer(long Studies, long Events, string Hash)
{
    public string InWords() => $"{Wording.Count(Studies, "study", "studies")} and {Wording.Count(Events, "event")}";
}

/// <summary>A line that is neither the header nor an event. It has one of these members.</summary>
public sealed record ExportMark(StudyHead? Head = null, JsonElement? ReadModel = null, ExportTrailer? End = null)
{
    public static bool Is(JsonElement line) =>
        line.GetPropertyCount() == 1 && line.EnumerateObject().First() is { Name: "head" or "readModel" or "end" };

    public static bool IsTrailer(ReadOnlySpan<byte> line) => line.StartsWith("{\"end\":{"u8) && line.EndsWith("}}"u8);
}
