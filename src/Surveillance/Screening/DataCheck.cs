namespace Sequential.Surveillance;

/// <summary>The checks for mistakes in input that is valid. A user can overrule each by its word.</summary>
public enum DataCheck
{
    /// <summary>A column that would change the result is not used, or has a gap.</summary>
    Columns,

    /// <summary>A row is the sum of others.</summary>
    Totals,

    /// <summary>Periods are not in the order of their time.</summary>
    Periods,

    /// <summary>Running totals are sent as each period's own counts, or the reverse.</summary>
    RunningTotals,

    /// <summary>A workbook's formulas were never calculated.</summary>
    Formulas,

    /// <summary>A new site or stratum is a known one under another name.</summary>
    Spelling,

    /// <summary>A site counted with another version of the protocol, or with other codes than the other sites.</summary>
    Protocol,

    /// <summary>A period or an extraction time is years ahead.</summary>
    Future,

    /// <summary>One report is larger than the study's whole limit.</summary>
    Leap,

    /// <summary>An expected count is far from the earlier ones, or from its observed count.</summary>
    Expected,

    /// <summary>A decision was made without rows that were skipped.</summary>
    Skipped,

    /// <summary>Reports that were withdrawn are sent again.</summary>
    Withdrawn,

    /// <summary>An extraction restates a period, and lacks a row that it had.</summary>
    MissingRows,

    /// <summary>Cases and controls may have been counted before their windows had passed.</summary>
    Windows,

    /// <summary>A site's extraction is out of line with its own past and with the other sites.</summary>
    DataQuality,

    /// <summary>Events are so many that a unit may be wrong. They may also be the signal, so this never refuses.</summary>
    HighCount,
}
