using System.Globalization;

namespace Sequential.Surveillance;

/// <summary>The verdict on an export, and how much was checked.</summary>
public sealed record Verification
{
    internal const int ProblemsListed = 1_000;

    public required bool Ok { get; init; }

    /// <summary>The first fault of each study, and any of the file as a whole; at most 1,000.</summary>
    public required IReadOnlyList<Finding> Problems { get; init; }

    public long ProblemCount { get; init; }

    /// <summary>The one study that was exported; null when all were.</summary>
    public string? Study { get; init; }

    /// <summary>The one protocol that was exported, with its studies; null when all were.</summary>
    public string? Protocol { get; init; }

    /// <summary>The protocols whose chains were checked.</summary>
    public int Protocols { get; init; }

    public DateTimeOffset? ExportedAt { get; init; }

    public long Studies { get; init; }

    public long Events { get; init; }

    public long Reports { get; init; }

    public long Looks { get; init; }

    public long Signals { get; init; }

    /// <summary>How many heads kept elsewhere were found in this history.</summary>
    public long Anchors { get; init; }

    /// <summary>Whether the lists of studies and signals were checked too.</summary>
    public bool ReadModel { get; init; }
}

/// <summary>A fault in a history, and where it is. What is not known is null.</summary>
public sealed record Finding(string? Study, long? Version, long? Line, string Message)
{
    public override string ToString()
    {
        string?[] place =
        [
            Study is null ? null : $"study {Text.Quote(Study)}",
            Version?.ToString("'event' 0", CultureInfo.InvariantCulture),
            Line?.ToString("'line' 0", CultureInfo.InvariantCulture),
        ];
        return string.Join(", ", place.OfType<string>()) is { Length: > 0 } where ? $"{where}: {Message}" : Message;
    }
}
