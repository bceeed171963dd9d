namespace Sequential.Counting;

/// <summary>What one site is asked to count.</summary>
public sealed record CountRequest
{
    public const long DefaultMemory = 2L << 30;
    public const long LeastMemory = 256L << 20;

    /// <summary>With its files of codes already read in.</summary>
    public required Protocol Protocol { get; init; }

    public required PatientData Data { get; init; }

    public required string Site { get; init; }

    /// <summary>The last day whose records are known. It is never inferred from the tables.</summary>
    public required DateOnly ExtractedAt { get; init; }

    /// <summary>The folder for the sums. Without one, nothing is written.</summary>
    public string? Out { get; init; }

    /// <summary>The folder for what stays at the site, working files included.</summary>
    public required string Private { get; init; }

    /// <summary>
    /// Each is <c>person=patient_id</c>, <c>events.date=admitted</c>, or <c>exposures.dose=</c> to leave one out.
    /// </summary>
    public IReadOnlyList<string> Columns { get; init; } = [];

    public DateOrder? DateOrder { get; init; }

    /// <summary>The site's zone, such as <c>America/Chicago</c>, for tables whose times are in UTC.</summary>
    public string? TimeZone { get; init; }

    /// <summary>In bytes. What does not fit goes to the private folder.</summary>
    public long Memory { get; init; } = DefaultMemory;

    /// <summary>A list of cases with the findings of chart review.</summary>
    public string? Reviews { get; init; }

    /// <summary>The id of a person whose doses and records are to be explained.</summary>
    public string? Explain { get; init; }
}

/// <summary>Where a site's tables are.</summary>
public abstract record PatientData;

public sealed record PatientFolder(string Path) : PatientData;

/// <summary>The tables of a schema, or those on the connection's search path if it is null.</summary>
public sealed record PatientDatabase(string ConnectionString, string? Schema) : PatientData;
