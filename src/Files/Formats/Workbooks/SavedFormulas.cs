namespace Sequential.Files;

/// <summary>What a sheet's formulas were saved as.</summary>
internal sealed class SavedFormulas
{
    /// <summary>Whether they ask to be calculated when the workbook is opened, as those that scripts write do.</summary>
    public bool AwaitCalculation { get; set; }

    /// <summary>The first row in each column whose formula is saved as 0.</summary>
    public Dictionary<int, long> FirstZeros { get; } = [];

    public bool AllZero { get; private set; } = true;

    public int Count { get; private set; }

    public void Add(long line, int column, bool isZero)
    {
        Count++;
        AllZero &= isZero;
        if (isZero)
        {
            FirstZeros.TryAdd(column, line);
        }
    }
}
