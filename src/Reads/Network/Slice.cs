namespace Sequential.Reads;

/// <summary>One numbered page of a list, from 1. A number past the end gives the last page.</summary>
public sealed record Slice(int Total, int Size, int Asked)
{
    public int Pages => Math.Max(1, (Total + Size - 1) / Size);

    public int Number => Math.Min(Asked, Pages);

    public int Skipped => (Number - 1) * Size;

    public IEnumerable<T> Of<T>(IEnumerable<T> items) => items.Skip(Skipped).Take(Size);
}
