namespace Sequential.Statistics.Monitoring;

/// <summary>Writes a list as its length and then its items.</summary>
internal static class BinaryLists
{
    public static void WriteAll<T>(this BinaryWriter writer, IReadOnlyCollection<T> items, Action<T> write)
    {
        writer.Write7BitEncodedInt(items.Count);
        foreach (var item in items)
        {
            write(item);
        }
    }

    public static T[] ReadAll<T>(this BinaryReader reader, Func<BinaryReader, T> read)
    {
        var items = reader.Read7BitEncodedInt() is > 0 and var count ? new T[count] : [];
        for (var index = 0; index < items.Length; index++)
        {
            items[index] = read(reader);
        }

        return items;
    }
}
