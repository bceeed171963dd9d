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
            writer.Write(sample.ByRatio?.Length ?? 0);
            foreach (var (ratio, events) in sample.ByRatio ?? [])
            {
                writer.Write(ratio);
                writer.Write(events);
            }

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

        var (size, byRatio) = (reader.ReadDouble(), List(() => (reader.ReadDouble(), reader.ReadInt64())));
        return new(
            byRatio.Length > 0 ? Sample.Events(byRatio) : Sample.Expected(size), reader.ReadInt64(), List(reader.ReadDouble));

        T[] List<T>(Func<T> read) => [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => read())];
    }
}
