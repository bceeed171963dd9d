using System.Text.Json.Serialization;
using Sequential.Statistics;

namespace Sequential.Contracts;

/// <summary>A signal as it was raised: a statistical alert that calls for investigation, not proof of harm.</summary>
/// <remarks>The list of signals, the broker's message and the webhook all carry this shape.</remarks>
public sealed record Signal
{
    /// <summary>The usual <see cref="Notice"/>.</summary>
    public const string Caveat = "A signal is a statistical alert that calls for investigation, not proof of harm.";

    /// <summary>The <see cref="Notice"/> of a lower signal.</summary>
    public const string LowerCaveat =
        "This signal is of fewer events than expected. It is no sign of harm, and no proof of benefit: reports may be missing.";

    /// <summary>The same in every delivery of this signal.</summary>
    public required Guid Id { get; init; }

    /// <summary>The study's name.</summary>
    public required string Study { get; init; }

    /// <summary>The study's title when it signalled.</summary>
    public string? Title { get; init; }

    /// <summary>The vaccine or drug.</summary>
    public string? Product { get; init; }

    /// <summary>The adverse event.</summary>
    public string? Outcome { get; init; }

    /// <summary>The number of the look that signalled.</summary>
    public required int Look { get; init; }

    /// <summary>The latest period that the look counted.</summary>
    public required string Period { get; init; }

    /// <summary>Whether there were more events than expected, or fewer.</summary>
    public Direction Direction { get; init; }

    /// <summary>
    /// The p-value, relative risk and 95% interval that allow for the looks taken. Absent if they are withheld.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public AdjustedEstimate? Adjusted { get; init; }

    /// <summary>The cumulative events (binomial: cases).</summary>
    public long Observed { get; init; }

    /// <summary>The cumulative events expected at a relative risk of 1.</summary>
    public decimal Expected { get; init; }

    /// <summary>The estimated relative risk; null where it is infinite.</summary>
    public double? Rr { get; init; }

    /// <summary>Its 95% interval that holds at every look. Absent from a signal that release 0.2.0 or earlier listed.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public AnytimeInterval? Anytime { get; init; }

    /// <summary>Binomial only: the cumulative controls. Absent likewise.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public long? Controls { get; init; }

    /// <summary>The log likelihood ratio.</summary>
    public double Llr { get; init; }

    /// <summary>The critical value of its tail; null unless the boundary is flat.</summary>
    public double? CriticalValue { get; init; }

    /// <summary>The least count that would have signalled at this look, or for a lower signal the greatest.</summary>
    public long EventsToSignal { get; init; }

    /// <summary>When the server recorded the look.</summary>
    public DateTimeOffset At { get; init; }

    /// <summary>The version of the study at that look.</summary>
    public long Version { get; init; }

    /// <summary>The head of the study's hash chain at that version. Kept elsewhere, it exposes a rewritten history.</summary>
    public required string HeadHash { get; init; }

    /// <summary>When, by whom and why the signal was retracted; null while it stands.</summary>
    public Retracted? Retracted { get; init; }

    /// <summary>What a signal does and does not mean, for whoever shows it.</summary>
    public string Notice { get; init; } = Caveat;
}
