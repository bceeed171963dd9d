using System.Text.Json.Serialization;

namespace Sequential.Contracts;

/// <summary>The rule for when a study looks.</summary>
[JsonConverter(typeof(WordConverter<GateKind>))]
public enum GateKind
{
    /// <summary>At each period that every listed site has reported, and again whenever its reports change.</summary>
    Period,

    /// <summary>Once a cycle, when every listed site has sent its extraction. Reports without a date wait by period.</summary>
    Cycle,
}

/// <summary>How often sites extract their data.</summary>
[JsonConverter(typeof(WordConverter<CycleLength>))]
public enum CycleLength
{
    /// <summary>Each date is a cycle.</summary>
    Day,

    /// <summary>Thursday to Wednesday share a cycle. With MMWR weeks, Wednesday to Tuesday do.</summary>
    Week,

    /// <summary>The dates nearest to a month's end share a cycle.</summary>
    Month,

    /// <summary>The dates nearest to a quarter's end share a cycle.</summary>
    Quarter,
}

/// <summary>The oldest cycle whose extractions are stored but not yet tested.</summary>
/// <param name="End">The cycle's last day, by which it is named.</param>
/// <param name="Sites">The sites that it waits for.</param>
/// <param name="Since">When its first extraction came.</param>
/// <param name="ReleaseAt">When the study's deadline releases it. Null if only the sites or an analyst can.</param>
public sealed record WaitingCycle(DateOnly End, IReadOnlyList<string> Sites, DateTimeOffset Since, DateTimeOffset? ReleaseAt);

/// <summary>A period whose cases and controls are kept, but were extracted before their windows had passed.</summary>
/// <param name="Period">The period of the doses.</param>
/// <param name="CountsFrom">Its reports count once they are sent with this extraction date or a later one.</param>
public sealed record OpenPeriod(string Period, DateOnly CountsFrom);

/// <summary>A site whose reports are kept but not counted.</summary>
/// <param name="Site">The site.</param>
/// <param name="From">The first period that is left out. Null if all are.</param>
public sealed record LeftOutSite(string Site, string? From);
