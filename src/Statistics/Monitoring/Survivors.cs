namespace Sequential.Statistics.Monitoring;

/// <summary>The null distribution of the count at a sample, among paths that have not signalled. It never changes.</summary>
internal sealed record Survivors(Sample Sample, long Low, double[] Mass)
{
    public static void Write(BinaryWriter writer, Survivors? survivors)
    {
        writer.Write(survivors is not null);
        if (survivors is var (sample, low, mass))
        {
            writer.Write(sample.Size);
            WriteGroups(writer, sample.ByRatio ?? []);
            writer.Write(low);
            writer.Write(mass.Length);
            Array.ForEach(mass, writer.Write);
        }
    }

    public static Survivors? Read(BinaryReader reader)
    {
        if (!reader.ReadBoolean())
        {
            return null;
        }

        var size = reader.ReadDouble();
        var byRatio = ReadGroups(reader);
        var sample = byRatio.Length > 0 ? Sample.Events(byRatio) : Sample.Expected(size);
        return new(sample, reader.ReadInt64(), List(reader, reader.ReadDouble));
    }

    public static void WriteGroups(BinaryWriter writer, (double Ratio, long Events)[] groups)
    {
        writer.Write(groups.Length);
        foreach (var (ratio, events) in groups)
        {
            writer.Write(ratio);
            writer.Write(events);
        }
    }

    public static (double Ratio, long Events)[] ReadGroups(BinaryReader reader) =>
        List(reader, () => (reader.ReadDouble(), reader.ReadInt64()));

    private static T[] List<T>(BinaryReader reader, Func<T> read) =>
        reader.ReadInt32() is > 0 and var count ? [.. Enumerable.Range(0, count).Select(_ => read())] : [];
}
