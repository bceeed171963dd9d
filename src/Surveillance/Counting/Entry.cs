using Sequential.Contracts;

namespace Sequential.Surveillance;

/// <summary>Whose counts a report gives. Either part may be absent.</summary>
internal readonly record struct Source(Name? Site, Name? Stratum)
{
    public static Source Of(ReceivedReport report) => Of(report.Site, report.Stratum);

    public static Source Of(string? site, string? stratum) =>
        new(site is null ? null : Name.Parse(site), stratum is null ? null : Name.Parse(stratum));
}

/// <summary>The inputs behind an expected count that was worked out from exposure.</summary>
internal sealed record Exposure(decimal Exposed, decimal Completeness);

/// <summary>The values in force for one source and period.</summary>
/// <remarks>
/// Running totals are kept as such. Differencing them on arrival would make the total depend on the order of arrival.
/// </remarks>
internal sealed record Entry(Period Period, Counts Counts, bool IsRunningTotal, Exposure? Exposure, DateTimeOffset? ExtractedAt)
{
    // A third of the nullable's size, in an object that a study may hold a million of.
    private readonly long _extractedTicks = ExtractedAt?.UtcTicks ?? -1;

    public DateTimeOffset? ExtractedAt
    {
        get => _extractedTicks < 0 ? null : new DateTimeOffset(_extractedTicks, TimeSpan.Zero);
        init => _extractedTicks = value?.UtcTicks ?? -1;
    }

    public static Entry Of(ReceivedReport report, bool cumulative) => new(
        Period.Parse(report.Period),
        Counts.Of(report),
        cumulative,
        report.Exposed is { } exposed ? new Exposure(exposed, report.Completeness ?? 1) : null,
        report.ExtractedAt);

    public static Entry Read(BinaryReader reader) => new(
        Period.Read(reader),
        Counts.Read(reader),
        reader.ReadBoolean(),
        reader.ReadBoolean() ? new(reader.ReadDecimal(), reader.ReadDecimal()) : null,
        reader.Read7BitEncodedInt64() is > 0 and var ticks ? new DateTimeOffset(ticks - 1, TimeSpan.Zero) : null);

    public void Write(BinaryWriter writer)
    {
        Period.Write(writer);
        Counts.Write(writer);
        writer.Write(IsRunningTotal);
        writer.Write(Exposure is not null);
        if (Exposure is var (exposed, completeness))
        {
            writer.Write(exposed);
            writer.Write(completeness);
        }

        writer.Write7BitEncodedInt64(_extractedTicks + 1);
    }
}
