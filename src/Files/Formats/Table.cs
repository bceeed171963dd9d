namespace Sequential.Files;

/// <summary>Rows of cells in some format, which can be read again from the start.</summary>
internal abstract class Table
{
    /// <summary>The character between cells, where a stray one would shift the cells after it.</summary>
    public virtual char? Delimiter => null;

    /// <summary>The ranges that show one value across several rows. Known once every row has been read.</summary>
    public virtual IEnumerable<CellRange> MergedRanges => [];

    /// <summary>The rows that are not blank. Each is valid only until the next is asked for.</summary>
    public abstract IEnumerable<TableRow> Rows();
}
