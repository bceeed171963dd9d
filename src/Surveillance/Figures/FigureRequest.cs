using Sequential.Statistics;

namespace Sequential.Surveillance;

/// <summary>What a reader has in hand besides a study's listing, and so which figures <see cref="Readings"/> can add.</summary>
public sealed record FigureRequest
{
    /// <summary>From the whole log. It gives the figures by stratum and site, and what is still to come.</summary>
    public StudyState? State { get; init; }

    public IReadOnlyList<Look>? Looks { get; init; }

    /// <summary>The relative risks, besides its estimate, at which to give the conditional power.</summary>
    public IReadOnlyList<double> Rrs { get; init; } = [];

    /// <summary>It gives the calibrated p-value and the q-value.</summary>
    public Assessment? Assessment { get; init; }

    /// <summary>The sites that stand out, for a reader that remembers them and has no <see cref="State"/>.</summary>
    public IReadOnlyList<string>? FlaggedSites { get; init; }

    /// <summary>The present time, on a server. It gives what needs attention.</summary>
    public DateTimeOffset? Now { get; init; }

    /// <summary>False spares the recursion for a p-value that the <see cref="Assessment"/> does not have.</summary>
    public bool WithPValue { get; init; } = true;

    public SolveOptions Solver { get; init; } = new();

    /// <summary>Null if every relative risk is fit for <see cref="Rrs"/>.</summary>
    public static Refusal? Fault(IReadOnlyList<double> rrs) =>
        rrs.Count <= 20 && rrs.All(rr => rr is > 0 and <= 1000)
            ? null
            : Refusal.Invalid("rr", "Give up to 20, each above 0 and at most 1,000.");
}
