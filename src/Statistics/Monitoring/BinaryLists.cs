namespace Sequential.Statistics.Monitoring;

/// <summary>Writes a list as its length and then its items.</summary>
internal static class BinaryLists
{
    public static void WriteAll<T>(this BinaryWriter writer, IReadOnlyCollection<T> items, Action<T> write)
    {
        writer.Write(items.Count);
        foreach (var item in items)
        {
            write(item);
        }
    }

    public static List<T> ReadAll<T>(this BinaryReader reader, Func<T> read)
    {
        List<T> items = [];
        for (var left = reader.ReadInt32(); left > 0; left--)
        {
            items.Add(read());
        }

        return items;
    }
}
