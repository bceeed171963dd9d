namespace Sequential.Files;

/// <summary>Rows of cells in some format, which can be read again from the start.</summary>
internal abstract class Table
{
    /// <summary>The character between cells, where a stray one would shift the cells after it.</summary>
    public virtual char? Delimiter => null;

    /// <summary>Says which columns will be used, so that a format which stores them apart can spare itself the others.</summary>
    public virtual void Use(IReadOnlySet<int> cells)
    {
    }

    /// <summary>The rows that are not blank. Each is valid only until the next is asked for.</summary>
    public abstract IEnumerable<TableRow> Rows();
}
