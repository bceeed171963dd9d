using System.Text.Json.Serialization;

namespace Sequential.Contracts;

/// <summary>The ways in which an analyst can correct a study.</summary>
[JsonConverter(typeof(WordConverter<CorrectionKind>))]
public enum CorrectionKind
{
    /// <summary>Reports were withdrawn.</summary>
    Withdrawal,

    /// <summary>Sites or baseline rates were changed.</summary>
    Amendment,
}

/// <summary>A withdrawal or an amendment, as its study shows it for good.</summary>
/// <param name="Kind">Which of the two it is.</param>
/// <param name="Version">Its event in the study's log.</param>
/// <param name="Summary">What it changed, in words.</param>
/// <param name="Reason">The analyst's reason.</param>
public sealed record Correction(CorrectionKind Kind, long Version, string Summary, string Reason)
{
    /// <summary>When the server recorded it. Null in a dry run.</summary>
    public DateTimeOffset? At { get; init; }

    /// <summary>Who made it. Null in a dry run.</summary>
    public string? By { get; init; }
}

/// <summary>A way in which a study's present data contradict its recorded state.</summary>
/// <param name="Kind">One of <c>short-of-limit</c>, <c>would-signal</c>, <c>signal-lost</c> and <c>future-period</c>.</param>
/// <param name="Message">What is wrong.</param>
/// <param name="Remedy">What to do about it.</param>
public sealed record Contradiction(string Kind, string Message, string Remedy);
