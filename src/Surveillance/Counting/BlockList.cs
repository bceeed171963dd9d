using System.Collections;

namespace Sequential.Surveillance;

/// <summary>An immutable list in which a change copies one small block and the index of blocks.</summary>
/// <remarks>It takes 8 bytes an item where <c>ImmutableList</c> takes 48, and reports are most of a study's memory.</remarks>
internal readonly struct BlockList<T>(T[][] blocks, int count) : IReadOnlyList<T>
{
    // Every block but the last is full.
    private const int BlockSize = 64;

    public static BlockList<T> Empty => new([], 0);

    public int Count => count;

    public T this[int index] => blocks[index / BlockSize][index % BlockSize];

    public static BlockList<T> Of(T[] items) =>
        new(items.Length is > 0 and <= BlockSize ? [items] : [.. items.Chunk(BlockSize)], items.Length);

    public BlockList<T> SetItem(int index, T item)
    {
        T[][] changed = [.. blocks];
        changed[index / BlockSize] = [.. blocks[index / BlockSize]];
        changed[index / BlockSize][index % BlockSize] = item;
        return new(changed, count);
    }

    /// <summary>As <see cref="SetItem"/>, but in place unless the block is also one of <paramref name="keeping"/>.</summary>
    /// <remarks>Only for a list that was made from that one, and that nobody else has seen.</remarks>
    public BlockList<T> Overwrite(int index, T item, BlockList<T> keeping)
    {
        var (block, at) = Math.DivRem(index, BlockSize);
        if (keeping.Has(blocks[block], block))
        {
            return SetItem(index, item);
        }

        blocks[block][at] = item;
        return this;
    }

    /// <summary>It copies every block from the item's on. Reports mostly come in order, so that is mostly the last.</summary>
    public BlockList<T> Insert(int index, T item)
    {
        T[][] changed = count % BlockSize == 0 ? [.. blocks, []] : [.. blocks];
        for (var (block, at) = Math.DivRem(index, BlockSize); block < changed.Length; (block, at) = (block + 1, 0))
        {
            var old = changed[block];
            changed[block] = [.. old.AsSpan(..at), item, .. old.AsSpan(at..Math.Min(old.Length, BlockSize - 1))];
            item = old.Length == BlockSize ? old[^1] : item;
        }

        return new(changed, count + 1);
    }

    /// <returns>The index of the item with this key, or the complement of the index where it belongs.</returns>
    public int BinarySearch<TKey>(TKey key, Func<T, TKey> keyOf)
        where TKey : IComparable<TKey>
    {
        var (low, high) = (0, count);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = keyOf(this[middle]).CompareTo(key) < 0 ? (middle + 1, high) : (low, middle);
        }

        return low < count && keyOf(this[low]).CompareTo(key) == 0 ? low : ~low;
    }

    public IEnumerator<T> GetEnumerator() => blocks.SelectMany(block => block).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private bool Has(T[] block, int place) => place < blocks.Length && blocks[place] == block;
}
