namespace Sequential.Files;

/// <summary>What some rows add up to.</summary>
/// <param name="Events">Observed events, or cases.</param>
/// <param name="Size">Expected events, exposure, or cases and controls.</param>
/// <param name="Step">The sum of the last decimal places of the sizes, which bounds their rounding.</param>
/// <param name="Parts">How many labels it is the sum of.</param>
internal readonly record struct Amount(double Events, double Size, double Step, int Parts)
{
    public static Amount operator +(Amount left, Amount right) =>
        new(left.Events + right.Events, left.Size + right.Size, left.Step + right.Step, left.Parts + right.Parts);

    public static Amount operator -(Amount left, Amount right) =>
        new(left.Events - right.Events, left.Size - right.Size, left.Step - right.Step, left.Parts - right.Parts);

    public static Amount Of(Report report)
    {
        var size = report.Exposure() ?? ((decimal?)report.Cases + report.Controls) ?? 0;
        return new(report.Observed ?? report.Cases ?? 0, (double)size, Math.Pow(10, -size.Scale), 0);
    }

    /// <summary>Whole numbers are as often exact as rounded, so rounding explains no more than a tenth.</summary>
    public bool Rounds(Amount sum) => Math.Abs(Size - sum.Size) <= Math.Min(((Step + sum.Step) / 2) + (1e-9 * Size), 0.1 * Size);
}

/// <summary>One label's rows in one group. It has a gap if one of them could not be read.</summary>
internal sealed record Part(string Label, long Line, Amount Amount = default, bool HasGap = false);

/// <summary>The rows that a total would sum, such as the strata of one study, site and period, by their labels' keys.</summary>
internal sealed class Group
{
    public OrderedDictionary<string, Part> Parts { get; } = [];

    public Amount All { get; private set; }

    public bool HasGap { get; private set; }

    public void Add(string label, Part first, Report? report)
    {
        var part = Parts.GetValueOrDefault(label, first);
        var amount = report is null ? default : Amount.Of(report) with { Parts = 1 - part.Amount.Parts };
        Parts[label] = part with { Amount = part.Amount + amount, HasGap = part.HasGap || report is null };
        All += amount;
        HasGap |= report is null;
    }

    public Amount Total(IEnumerable<string> labels) =>
        labels.Aggregate(default(Amount), (sum, label) => sum + (Parts.GetValueOrDefault(label)?.Amount ?? default));
}
