using System.Diagnostics.CodeAnalysis;
using System.Text.Json.Serialization;

namespace Sequential.Files;

public enum DateOrder
{
    Dmy,
    Mdy,
}

public enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>How periods that are written as bare digits are to be read.</summary>
public enum PeriodFormat
{
    Yyyyww,
    Yyyymm,
    Yyyyq,
    Yymmdd,
    Mmddyyyy,
    Ddmmyyyy,
    Wwyyyy,
    Mmyyyy,
    Mmddyy,
    Ddmmyy,

    /// <summary>Seconds since 1970, or thousandths, millionths or billionths of them.</summary>
    Epoch,

    /// <summary>A spreadsheet's count of days.</summary>
    Excel,
}

/// <summary>What a file cannot say about itself. Each option is needed only when a refusal asks for it.</summary>
public sealed record ReadOptions
{
    /// <summary>Each is <c>observed=total_deaths</c>, <c>period=year+week</c>, or <c>site=</c> to leave a column out.</summary>
    public IReadOnlyList<string> Columns { get; init; } = [];

    /// <summary>Each is <c>COLUMN=VALUE</c> or <c>COLUMN!=VALUE</c>.</summary>
    public IReadOnlyList<string> Where { get; init; } = [];

    /// <summary>The checks that are overruled.</summary>
    public IReadOnlyList<DataCheck> Allow { get; init; } = [];

    /// <summary>Reports only: the counts are running totals.</summary>
    public bool Cumulative { get; init; }

    /// <summary>Reports only: the period of a file that has no period column.</summary>
    public string? Period { get; init; }

    /// <summary>Reports only: each site's extraction is whole, so a row that it no longer has becomes zero.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool WholeExtraction { get; init; }

    public WeekCalendar? Weeks { get; init; }

    public PeriodFormat? PeriodFormat { get; init; }

    public DateOrder? DateOrder { get; init; }

    [SuppressMessage("Naming", "CA1720", Justification = "It is named for its flag, and stored with uploads.")]
    public DecimalMark? Decimal { get; init; }

    /// <summary>The name of a workbook's sheet, or of a file in a zip archive.</summary>
    public string? Sheet { get; init; }

    /// <summary>The encoding of a text file that has no byte-order mark, such as <c>windows-1250</c>.</summary>
    public string? Encoding { get; init; }

    /// <summary>What the rows may take. Without it, they take what they need.</summary>
    [JsonIgnore]
    public MemoryAllowance? Memory { get; init; }
}
