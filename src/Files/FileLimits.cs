namespace Sequential.Files;

/// <summary>Bounds on a file. Each is far above real use, and a file past one is refused whole.</summary>
public static class FileLimits
{
    /// <summary>For a file, and for the table inside a compressed one.</summary>
    public const long MaxBytes = 256L << 20;

    /// <summary>For all the parts of a workbook together, or all the used columns of a Parquet file.</summary>
    internal const long MaxUnzippedBytes = 1L << 30;

    internal const int MaxZipEntries = 10_000;

    /// <summary>In characters, for the text that a workbook's cells share, which is held in memory.</summary>
    internal const int MaxSharedText = 100_000_000;

    /// <summary>Blank rows and the header count too.</summary>
    internal const int MaxRows = 5_000_000;

    internal const int MaxColumns = 2_000;

    /// <summary>In characters. It leaves room for a study's thousands of baseline rates.</summary>
    internal const int MaxCellLength = 250_000;

    /// <summary>In characters.</summary>
    internal const int MaxRowLength = 1_000_000;

    public const int MaxProblems = 10_000;

    /// <summary>The header must be among this many first rows that are not blank.</summary>
    internal const int HeaderSearchRows = 100;
}
